#include "asl_driver/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace rltasl {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(int error, std::string_view verb, const fs::path& path) {
    throw std::system_error(error, std::generic_category(),
                            fmt::format("cannot {} {}", verb, path.string()));
}

/// Such as /dev/stdout, which may lead to a file that holds the user's other output.
bool is_device_path(const fs::path& path) {
    return path.string().starts_with("/dev/std") || path.string().starts_with("/dev/fd/");
}

/// Returns the error number, or 0.
int write_in_place(const fs::path& path, std::string_view bytes) {
    std::FILE* const file = std::fopen(path.c_str(), is_device_path(path) ? "ab" : "wb");
    if (file == nullptr) return errno;
    const bool written =
        bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
    const int error = written ? 0 : errno;
    return std::fclose(file) == 0 ? error : errno;
}

/// Of a file or a folder. Returns the error number, or 0.
int flush_to_disk(const fs::path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return errno;
    const int error = fsync(descriptor) == 0 ? 0 : errno;
    close(descriptor);
    return error;
}

void replace(const fs::path& path, std::string_view bytes, bool is_durable) {
    std::error_code ignored;
    const fs::file_status status = fs::symlink_status(path, ignored);
    if (fs::exists(status) && !fs::is_regular_file(status)) {
        if (const int error = write_in_place(path, bytes)) fail(error, "write", path);
        return;
    }
    const fs::path draft = path.parent_path() / fmt::format(".rltasl-{}.part", getpid());
    int error = write_in_place(draft, bytes);
    if (error == 0 && is_durable) error = flush_to_disk(draft);
    if (error == 0 && std::rename(draft.c_str(), path.c_str()) != 0) error = errno;
    if (error != 0) {
        fs::remove(draft, ignored);
        fail(error, "write", path);
    }
    // Some file systems cannot flush a folder, and the file is whole in any case.
    if (is_durable) flush_to_disk(path.parent_path());
}

}  // namespace

std::string read_file(const fs::path& path, std::size_t largest) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                               std::fclose);
    if (!file) fail(errno, "read", path);
    std::error_code no_size;
    const auto size = fs::file_size(path, no_size);
    if (!no_size && size > largest) fail(EFBIG, "read", path);

    std::string bytes;
    bytes.reserve(no_size ? 0 : size);
    std::array<char, 16384> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
        if (bytes.size() + count > largest) fail(EFBIG, "read", path);
        bytes.append(block.data(), count);
    }
    if (std::ferror(file.get()) != 0) fail(errno, "read", path);
    return bytes;
}

void write_file(const fs::path& path, std::string_view bytes) { replace(path, bytes, false); }

void write_file_durably(const fs::path& path, std::string_view bytes) {
    std::error_code unresolved;
    const fs::path target = fs::weakly_canonical(fs::absolute(path), unresolved);
    replace(unresolved ? path : target, bytes, true);
}

bool is_same_file(const fs::path& a, const fs::path& b) {
    std::error_code ignored;
    return !a.empty() && !b.empty() &&
           fs::weakly_canonical(fs::absolute(a), ignored) ==
               fs::weakly_canonical(fs::absolute(b), ignored);
}

void discard_file(const fs::path& path) {
    std::error_code ignored;
    if (is_device_path(path) || !fs::is_regular_file(path, ignored)) return;
    if (fs::is_symlink(path, ignored) || !fs::remove(path, ignored))
        fs::resize_file(path, 0, ignored);
}

MemoryFile::MemoryFile(std::string_view bytes) : descriptor_(memfd_create("rltasl", MFD_CLOEXEC)) {
    if (descriptor_ < 0) fail(errno, "create", "a file in memory");
    if (const int error = write_in_place(path(), bytes)) {
        close(descriptor_);
        fail(error, "write", "a file in memory");
    }
}

MemoryFile::~MemoryFile() { close(descriptor_); }

std::string MemoryFile::path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

}  // namespace rltasl
