#include "asl_driver/formats/mps_sets.hpp"

namespace rltasl::formats {
namespace {

bool names_set(const MpsCards& start, std::string_view name) {
    return (start.size() > 1 && start[1] == name) || (start.size() > 2 && start[2] == name);
}

}  // namespace

bool MpsSets::accept_start() {
    if (!is_start()) {
        card_.require(2, 3, "a column and its weight");
        if (card_.size() == 3 && start_ && !names_set(*start_, card_[0])) {
            card_.source().fail(in_quotes(card_[0]) + " is not the name of the current set");
        }
        member_indent_ = card_.source().indent();
        return false;
    }
    finish_set();
    card_.require(1, 4, "the type and name of a set");
    draft_.add_set(spells(card_[0], "s2") ? 2 : 1);
    start_ = card_;
    member_indent_.reset();
    return true;
}

/// Members in a form that is not known would otherwise pass for empty sets.
void MpsSets::finish_set() const {
    if (start_ && !member_indent_ && card_.source().writer() == Writer::kUnknown) {
        start_->source().fail("the set has no members; each is a line with a column and a weight");
    }
}

bool MpsSets::is_start() const {
    if (!spells(card_[0], "s1") && !spells(card_[0], "s2")) return false;
    if (!start_ || !fits_as_member(card_, *start_)) return true;
    // It can be either. One writer sets all its starts alike, and gives each set a member.
    const std::size_t indent = card_.source().indent();
    if (indent != start_->source().indent() || card_[0][0] != (*start_)[0][0]) return false;
    if (!member_indent_) return false;
    if (indent != *member_indent_) return true;
    MpsCards next = card_;
    if (!next.next() || !next.source().is_indented() || !fits_as_member(next, card_)) return false;
    card_.source().fail(in_quotes(card_[0]) +
                        " may start a set or a member; indent the members further than the sets");
}

bool MpsSets::fits_as_member(const MpsCards& card, const MpsCards& start) const {
    const int size = card.size();
    if (size != 2 && (size != 3 || !names_set(start, card[0]))) return false;
    // Pyomo has no column for a variable that occurs only in products or sets.
    const bool is_column = draft_.find(card[size - 2]) || card.source().writer() == Writer::kPyomo;
    return is_column && to_number(card[size - 1]);
}

}  // namespace rltasl::formats
