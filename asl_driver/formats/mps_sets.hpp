#pragma once

#include <optional>
#include <string_view>

#include "asl_driver/formats/draft.hpp"
#include "asl_driver/formats/mps_cards.hpp"

namespace rltasl::formats {

/// Reads the SOS section of an MPS file. A set starts with "S1" or "S2", which "SOS", a name and a
/// priority may follow. A member is "column weight" or "set column weight". Since a column or a set
/// may be called S1 too, some cards can be either. Failures throw UserError.
class MpsSets {
  public:
    /// The cards and the draft must outlive this.
    MpsSets(const MpsCards& card, Draft& draft) : card_(card), draft_(draft) {}

    /// Returns whether the current card starts a set. If not, it ends in a column and a weight.
    [[nodiscard]] bool accept_start();

    /// To be called after the last card.
    void finish_set() const;

  private:
    [[nodiscard]] bool is_start() const;
    [[nodiscard]] bool fits_as_member(const MpsCards& card, const MpsCards& start) const;

    const MpsCards& card_;
    Draft& draft_;
    std::optional<MpsCards> start_;             ///< Of the current set.
    std::optional<std::size_t> member_indent_;  ///< Of its latest member.
};

}  // namespace rltasl::formats
