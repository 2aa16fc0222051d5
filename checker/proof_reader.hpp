// The section "Encoding" of docs/certificate-format.md.
#pragma once

#include <bit>
#include <istream>

#include "checker/algebra.hpp"

namespace rltasl::check {

inline Number power_of_two(long e) {
    limit(std::abs(e), kMostBits, "bits in a number");
    return e >= 0 ? Number(Number(1) << e) : Number(Number(1) >> -e);
}

class ProofReader {
  public:
    /// Verifies the checksum in a first pass, so that a damaged file is refused before any work,
    /// and is not taken for a false proof.
    explicit ProofReader(std::istream& stream)
        : file_(*stream.rdbuf()), end_(file_.pubseekoff(0, std::ios::end, std::ios::in)) {
        seek(0);
        constexpr std::string_view kTitle = "rltasl certificate ";
        std::string line;
        while (!at_end() && line.size() < 30 && !line.ends_with('\n')) line += letter();
        if (!line.starts_with(kTitle)) unreadable("this is not a certificate of rltasl");
        const std::string version = line.substr(kTitle.size(), line.find('\n') - kTitle.size());
        if (line.ends_with('\n') && version != "1") {
            unreadable("its version is ", escaped(version),
                       ", and this program reads only version 1");
        }
        std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a.
        for (seek(0); offset_ < end_ - 8;) hash = (hash ^ byte()) * 0x100000001b3;
        if (!line.ends_with('\n') || hash != eight_bytes()) {
            unreadable("the checksum is wrong, so the file is cut short or corrupt");
        }
        end_ -= 8;
        seek(std::ssize(line));
    }

    long size() const { return end_; }
    long offset() const { return offset_; }
    bool at_end() const { return offset_ >= end_; }
    char letter() { return static_cast<char>(byte()); }
    long integer() { return unfolded(nat()); }
    double real() { return std::bit_cast<double>(eight_bytes()); }
    Interval interval() { return {end(), end()}; }

    std::uint64_t nat() {
        std::uint64_t value = 0;
        for (int shift = 0; shift < 63; shift += 7) {
            const std::uint64_t next = byte();
            value |= (next % 128) << shift;
            if (next < 128) return value;
        }
        unreadable("past the limit of 63 bits in a nat");
    }

    /// The length of a list.
    int count(int most = kMostItems, const char* what = "items in a list") {
        const std::uint64_t length = nat();
        limit(length, most, what);
        return static_cast<int>(length);
    }

    int index(std::size_t size, const char* what) {
        const std::uint64_t value = nat();
        if (value >= size) invalid("there is no ", what, " ", value);
        return static_cast<int>(value);
    }

    /// A number that may be infinite.
    End end() {
        const std::uint64_t kind = nat();
        if (kind < 2) return End::infinite(kind == 0 ? -1 : 1);
        End result{kind == 2 ? fraction() : Number(integer() * power_of_two(unfolded(kind - 3)))};
        limit_size(result.value);
        spend(1 + words(result.value) / 32);
        return result;
    }

    Number number() {
        const End result = end();
        if (result.infinity != 0) unreadable("a number is infinite where it may not be");
        return result.value;
    }

  private:
    static long unfolded(std::uint64_t n) {
        return static_cast<long>(n % 2 == 0 ? n / 2 : ~(n / 2));
    }

    void seek(long offset) { file_.pubseekpos(offset_ = offset, std::ios::in); }

    std::uint64_t byte() {
        const int next = file_.sbumpc();
        if (next < 0 || offset_++ >= end_) unreadable("it ends too early");
        return next;
    }

    std::uint64_t eight_bytes() {
        std::uint64_t bits = 0;
        for (int shift = 0; shift < 64; shift += 8) bits |= byte() << shift;
        return bits;
    }

    Number fraction() {
        std::string digits(count(kMostBits / 2 + 2, "characters in a number"), ' ');
        for (char& digit : digits) digit = letter();
        Number value;
        const std::size_t stray =
            digits.find_first_not_of("0123456789abcdefABCDEF/", digits[0] == '-' ? 1 : 0);
        if (stray != std::string::npos || value.set_str(digits, 16) != 0) {
            unreadable("a fraction is not in hexadecimal");
        }
        if (value.get_den() == 0) unreadable("a denominator is 0");
        value.canonicalize();
        return value;
    }

    std::streambuf& file_;
    long offset_ = 0;
    long end_;  ///< Where the checksum starts, once that is verified.
};

}  // namespace rltasl::check
