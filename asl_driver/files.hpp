#pragma once

#include <filesystem>
#include <string>
#include <string_view>

/// Whole files in and out. Every failure throws std::system_error with the path in its message.
namespace rltasl {

/// Files above this size are not read.
constexpr std::size_t kLargestFile = std::size_t{1} << 30U;

[[nodiscard]] std::string read_file(const std::filesystem::path& path,
                                    std::size_t largest = kLargestFile);

/// Writes the file whole or not at all. A device, pipe or link is written through, not replaced.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// The same, and the file is on the disk when this returns. A link is followed, and stays.
void write_file_durably(const std::filesystem::path& path, std::string_view bytes);

/// Whether two paths lead to one place, where there need be no file.
[[nodiscard]] bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b);

/// Makes sure, as far as it is permitted, that nothing old can be read from `path`. Never throws.
void discard_file(const std::filesystem::path& path);

/// A file that lives in memory, for a library that insists on a path.
class MemoryFile {
  public:
    explicit MemoryFile(std::string_view bytes = {});
    ~MemoryFile();
    MemoryFile(const MemoryFile&) = delete;
    MemoryFile& operator=(const MemoryFile&) = delete;

    [[nodiscard]] std::string path() const;

  private:
    int descriptor_;
};

}  // namespace rltasl
