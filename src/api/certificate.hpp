#pragma once

#include "expression/translate.hpp"
#include "model/result.hpp"
#include "options/options.hpp"
#include "proof/proof.hpp"

namespace rltasl {

/// What a solve needs for `certificate=PATH`: the problem in the form that proofs are about.
class Certificate {
  public:
    /// Throws UserError, with the reason, if the problem cannot have one.
    Certificate(const nl::Problem& problem, const nl::Objective& objective, const Options& options,
                const Deadline& deadline);

    [[nodiscard]] const Translation& translation() const { return translation_; }

    /// Calls `solve` with the proof to write, and ends that with the result's claim. If the proof
    /// falls short of that, the file is removed, and the result's hints say why.
    [[nodiscard]] Result solve(const std::function<Result(Proof*)>& solve) const;

  private:
    [[nodiscard]] std::string finish(Proof& proof, Result& result) const;

    std::string path_;
    Proof::Header header_;
    std::int64_t objective_variable_ = 0;
    Translation translation_;
};

}  // namespace rltasl
