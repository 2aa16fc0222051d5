#pragma once

#include <istream>
#include <vector>

#include "checker/interval.hpp"
#include "checker/polynomial.hpp"

namespace rltasl::check {

/// The items of the section "Encoding" in docs/certificate-format.md, from a stream.
class ProofReader {
  public:
    /// Checks the first line and the checksum, so that a damaged file is refused before any work
    /// and is not taken for a false proof. That needs a stream that can go back.
    explicit ProofReader(std::istream& stream);

    [[nodiscard]] std::uint64_t offset() const { return buffer_offset_ + next_; }
    [[nodiscard]] bool at_checksum() const { return offset() == checksum_offset_; }

    std::uint8_t byte() {
        if (next_ == filled_) refill();
        return buffer_[next_++];
    }
    std::uint64_t nat();
    long integer();
    /// The length of a list.
    int count();
    /// A nat below `size`.
    int index(std::size_t size, const char* what);
    double real();
    /// A number that may be infinite.
    End end();
    Number number();
    /// It may be empty.
    Interval interval() { return {end(), end()}; }
    /// It is not collected.
    Polynomial polynomial(std::size_t variables, Monomials& monomials);

  private:
    void rewind();
    void refill();
    Number fraction();

    std::istream& stream_;
    std::vector<char> buffer_;
    std::size_t next_ = 0;
    std::size_t filled_ = 0;
    std::uint64_t buffer_offset_ = 0;
    std::uint64_t checksum_offset_ = 0;
};

}  // namespace rltasl::check
