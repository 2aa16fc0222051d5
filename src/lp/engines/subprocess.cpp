#include "lp/engines/subprocess.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "lp/engines/adapter.hpp"

namespace rltasl::lp {
namespace {

/// Repeats a call like send or recv until it has moved every byte.
template <typename Transfer>
void transfer_all(std::size_t bytes, const Transfer& transfer) {
    for (std::size_t done = 0; done < bytes;) {
        const ssize_t moved = transfer(done, bytes - done);
        if (moved < 0 && errno == EINTR) continue;
        if (moved <= 0) throw EngineFailure("it ended without an answer");
        done += moved;
    }
}

}  // namespace

Subprocess::Subprocess(std::vector<std::string> command) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        throw EngineFailure(std::generic_category().message(errno));
    }
    std::vector<char*> words(command.size() + 1);
    for (std::size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    const int error = posix_spawnp(&process_, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    socket_ = ends[0];
    if (error != 0) {
        close(socket_);
        throw EngineFailure(std::generic_category().message(error));
    }
}

Subprocess::~Subprocess() {
    close(socket_);
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
}

bool Subprocess::wait(const Deadline& deadline) const {
    constexpr int kMilliseconds = 20;
    pollfd request{socket_, POLLIN, 0};
    while (poll(&request, 1, kMilliseconds) <= 0) {
        if (deadline.interrupted()) return false;
    }
    return true;
}

void Subprocess::write(const void* data, std::size_t bytes) const {
    transfer_all(bytes, [&](std::size_t done, std::size_t left) {
        return ::send(socket_, static_cast<const char*>(data) + done, left, MSG_NOSIGNAL);
    });
}

void Subprocess::read(void* data, std::size_t bytes) const {
    transfer_all(bytes, [&](std::size_t done, std::size_t left) {
        return recv(socket_, static_cast<char*>(data) + done, left, 0);
    });
}

std::size_t Subprocess::read_length() const {
    // Any eight characters of text, read as a length, are far beyond this.
    constexpr std::uint64_t kLongest = std::uint64_t{1} << 35;
    std::uint64_t bytes = 0;
    read(&bytes, sizeof bytes);
    if (bytes > kLongest) throw EngineFailure("it printed something else");
    return bytes;
}

}  // namespace rltasl::lp
