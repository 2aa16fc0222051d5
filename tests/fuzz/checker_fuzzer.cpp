#include <algorithm>
#include <cstdint>
#include <sstream>

#include "checker/refusal.hpp"
#include "checker/verdict.hpp"

/// The input is a .nl file and then a proof, whose checksum is mended so that the fuzzer gets past
/// it. Any bytes must give a Refusal, or a claim that the proof's own point does not refute.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace rltasl::check;
    const std::string_view input(reinterpret_cast<const char*>(data), size);
    const std::size_t start = std::min(input.find("rltasl certificate"), size);
    std::string proof(input.substr(start));
    proof.resize(proof.size() - std::min<std::size_t>(proof.size(), 8));
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const unsigned char byte : proof) hash = (hash ^ byte) * 0x100000001b3;
    for (int shift = 0; shift < 64; shift += 8) proof += static_cast<char>(hash >> shift);
    try {
        std::istringstream stream(proof);
        const Verdict verdict = check(std::string(input.substr(0, start)), stream);
        if (verdict.violation == 0.0 && verdict.claim == Verdict::Claim::kInfeasible) std::abort();
        if (verdict.attained && verdict.sense * *verdict.attained < verdict.sense * verdict.bound)
            std::abort();
    } catch (const Refusal& refusal) {
        const std::string_view message = refusal.message;
        if (escaped(message) != message) std::abort();
    }
    return 0;
}
