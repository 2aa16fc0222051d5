#include "checker/proof_reader.hpp"

#include <algorithm>
#include <bit>

#include "checker/refusal.hpp"

namespace rltasl::check {

ProofReader::ProofReader(std::istream& stream) : stream_(stream), buffer_(1 << 16) {
    const std::streamoff size = stream_.seekg(0, std::ios::end).tellg();
    if (size < 0) unreadable("it must be a regular file");
    checksum_offset_ = size;
    rewind();
    constexpr std::string_view kTitle = "rltasl certificate ";
    std::string line;
    while (!at_checksum() && line.size() < 30 && !line.ends_with('\n')) line += char(byte());
    if (!line.starts_with(kTitle)) unreadable("this is not a certificate of rltasl");
    if (line.ends_with('\n') && line.substr(kTitle.size()) != "1\n") {
        unreadable("the format's version is ",
                   escaped(line.substr(kTitle.size(), line.size() - kTitle.size() - 1)),
                   ", and this program reads only version 1");
    }

    rewind();
    std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a.
    for (std::streamoff left = size - 8; left > 0; --left) hash = (hash ^ byte()) * 0x100000001b3;
    if (!line.ends_with('\n') || hash != std::bit_cast<std::uint64_t>(real())) {
        unreadable("the checksum is wrong, so the file is cut short or corrupt");
    }
    checksum_offset_ = size - 8;
    rewind();
    while (offset() < line.size()) byte();
}

void ProofReader::rewind() {
    stream_.seekg(0);
    buffer_offset_ = next_ = filled_ = 0;
}

void ProofReader::refill() {
    buffer_offset_ += filled_;
    next_ = 0;
    filled_ = std::min<std::uint64_t>(buffer_.size(), checksum_offset_ - buffer_offset_);
    if (filled_ == 0) unreadable("the proof ends too early");
    if (!stream_.read(buffer_.data(), static_cast<std::streamsize>(filled_))) {
        unreadable("the file cannot be read");
    }
}

std::uint64_t ProofReader::nat() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 63; shift += 7) {
        const std::uint64_t next = byte();
        value |= (next % 128) << shift;
        if (next < 128) return value;
    }
    unreadable("past the limit of 63 bits in a nat");
}

namespace {

long signed_value(std::uint64_t nat) {
    const auto half = static_cast<long>(nat / 2);
    return nat % 2 == 0 ? half : -half - 1;
}

}  // namespace

long ProofReader::integer() { return signed_value(nat()); }

int ProofReader::count() {
    const std::uint64_t length = nat();
    limit(length, kMostItems, "items in a list");
    return static_cast<int>(length);
}

int ProofReader::index(std::size_t size, const char* what) {
    const std::uint64_t value = nat();
    if (value >= size) invalid("there is no ", what, " ", value);
    return static_cast<int>(value);
}

double ProofReader::real() {
    std::uint64_t bits = 0;
    for (int shift = 0; shift < 64; shift += 8) bits |= std::uint64_t{byte()} << shift;
    return std::bit_cast<double>(bits);
}

End ProofReader::end() {
    const std::uint64_t kind = nat();
    if (kind < 2) return End::infinite(kind == 0 ? -1 : 1);
    return {kind == 2 ? fraction() : Number(integer(), signed_value(kind - 3))};
}

Number ProofReader::number() {
    End value = end();
    if (value.infinity != 0) unreadable("a number is infinite where it may not be");
    return std::move(value.value);
}

Number ProofReader::fraction() {
    const std::uint64_t length = nat();
    if (length > kMostBits / 2 + 2) limit(2 * length, kMostBits, "bits in a number");
    std::string digits;
    while (digits.size() < length) digits += static_cast<char>(byte());
    const auto whole = [](const std::string& part) {
        if (part.empty() || part.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos) {
            unreadable("a fraction is not in hexadecimal");
        }
        return mpz_class(part, 16);
    };
    const std::size_t start = digits.starts_with('-') ? 1 : 0;
    const std::size_t slash = digits.find('/');
    mpq_class value(whole(digits.substr(start, slash - start)),
                    slash == std::string::npos ? 1 : whole(digits.substr(slash + 1)));
    if (value.get_den() == 0) unreadable("a denominator is 0");
    value.canonicalize();
    return start == 1 ? -Number(value) : Number(value);
}

Polynomial ProofReader::polynomial(std::size_t variables, Monomials& monomials) {
    const std::size_t terms = count();
    limit(terms, kMostTerms, "terms in a polynomial");
    Polynomial p;
    while (p.size() < terms) {
        Term term{kOne, number()};
        for (int degree = count(); degree > 0; --degree) {
            term.monomial = monomials.times(term.monomial, index(variables, "variable"));
        }
        p.push_back(std::move(term));
    }
    return p;
}

}  // namespace rltasl::check
