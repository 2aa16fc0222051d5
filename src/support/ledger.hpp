#pragma once

#include <map>
#include <string>
#include <string_view>

#include "support/budget.hpp"

namespace rltasl {

/// How a search has shared out its work. Without it, a search that goes on in another process
/// would give every technique a newcomer's share again.
struct Ledger {
    struct Account {
        double success_rate = 1;
        Work spent = 0;
    };

    Work search_work = 0;
    bool is_stalled = false;
    std::map<std::string, Account, std::less<>> accounts{};  ///< By technique.

    void note(std::string_view technique, const Budget& budget) {
        accounts[std::string(technique)] = {budget.success_rate, budget.spent};
    }

    [[nodiscard]] Account account_of(std::string_view technique) const {
        const auto found = accounts.find(technique);
        return found == accounts.end() ? Account{} : found->second;
    }

    [[nodiscard]] Budget continued(std::string_view technique, Budget budget) const {
        if (const auto found = accounts.find(technique); found != accounts.end()) {
            budget.success_rate = found->second.success_rate;
            budget.spent = budget.earlier_spent = found->second.spent;
        }
        budget.earlier_search_work = search_work;
        return budget;
    }

    /// Adds what one of several simultaneous searches has done.
    void add_change(const Ledger& before, const Ledger& after) {
        search_work += after.search_work - before.search_work;
        for (const auto& [technique, account] : after.accounts) {
            const Work spent = account.spent - before.account_of(technique).spent;
            if (spent <= 0) continue;
            accounts[technique] = {account.success_rate, account_of(technique).spent + spent};
        }
    }
};

}  // namespace rltasl
