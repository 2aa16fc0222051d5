#pragma once

#include <array>
#include <deque>
#include <string_view>

#include "context/incumbent.hpp"
#include "support/ledger.hpp"

namespace rltasl {

/// What an optional technique is for. Its share is of the work on the nodes' relaxations, and on
/// the aims before its own.
enum class Aim {
    kSmallerTree,
    kPoints,
    kGlobalBound,
};

/// Hands out the counted work of one thread to its optional techniques, by what each has gained.
class Scheduler {
  public:
    struct Account {
        std::string_view name;
        Aim aim;
        Budget budget;
        Work spent_at_success = 0;  ///< At its last one.
    };

    /// It goes on from `past`. The incumbent must outlive this.
    Scheduler(Ledger past, const Incumbent& incumbent);

    /// The reference stays valid. The name must be a literal.
    [[nodiscard]] Account& open(std::string_view name, Aim aim, const Budget& shares);

    /// What the technique may spend now. It may spend more, and then has to wait longer.
    [[nodiscard]] Work allowance(const Account& account) const;

    void charge(Account& account, Work work, bool has_gained);
    void charge_search(Work work) { search_work_ += work; }

    /// Takes the bound of a node, from which it tells whether the tree is getting anywhere.
    void note_bound(double bound);
    [[nodiscard]] bool is_stalled() const { return is_stalled_; }

    /// The work of which those with that aim have their shares.
    [[nodiscard]] Work base(Aim aim) const { return search_work_ + sum_before(aim, spent_); }

    /// All that has been charged, without the past.
    [[nodiscard]] Work total() const;

    void note_in(Ledger& ledger) const;

  private:
    using ByAim = std::array<Work, 3>;

    [[nodiscard]] static Work sum_before(Aim aim, const ByAim& amounts);

    Ledger past_;
    const Incumbent& incumbent_;
    std::deque<Account> accounts_;
    Work search_work_ = past_.search_work;
    ByAim spent_{};
    ByAim spent_in_the_past_{};

    // Progress is measured in periods, each as long as all before it.
    Work period_end_;
    double lowest_bound_ = kInfinity;  ///< In this period.
    double last_lowest_bound_ = -kInfinity;
    bool is_stalled_ = past_.is_stalled;
};

}  // namespace rltasl
