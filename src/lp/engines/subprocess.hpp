#pragma once

#include <sys/types.h>

#include <cstdint>
#include <string>
#include <vector>

#include "support/deadline.hpp"

namespace rltasl::lp {

/// A child process that reads and writes arrays on its standard input and output. An array is its
/// length in bytes, as 64 bits, and then its bytes. The process ends with this object.
/// Every failure, the child's death included, throws EngineFailure.
class Subprocess {
  public:
    /// The command's first word is looked up in $PATH. No shell is involved.
    explicit Subprocess(std::vector<std::string> command);
    Subprocess(const Subprocess&) = delete;
    Subprocess& operator=(const Subprocess&) = delete;
    ~Subprocess();

    template <typename T>
    void send(const std::vector<T>& array) {
        const std::uint64_t bytes = array.size() * sizeof(T);
        write(&bytes, sizeof bytes);
        write(array.data(), bytes);
    }

    /// Waits until there is something to receive; false if an interruption comes first.
    [[nodiscard]] bool wait(const Deadline& deadline) const;

    template <typename T>
    [[nodiscard]] std::vector<T> receive() {
        std::vector<T> array(read_length() / sizeof(T));
        read(array.data(), array.size() * sizeof(T));
        return array;
    }

  private:
    void write(const void* data, std::size_t bytes) const;
    void read(void* data, std::size_t bytes) const;
    [[nodiscard]] std::size_t read_length() const;

    int socket_ = -1;
    pid_t process_ = 0;
};

}  // namespace rltasl::lp
