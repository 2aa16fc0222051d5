#pragma once

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>

#include "lp/engine.hpp"

namespace rltasl::lp {

/// Counts the work of Clp's steps, and stops it at a limit on that or at a deadline. Its own limit
/// counts processor time and knows no interruption.
class ClpMeter final : public ClpEventHandler {
  public:
    /// It adds to `work`, which must last as long as Clp runs with this.
    ClpMeter(const Limits& limits, Work& work) : limits_(limits), work_(&work) {}

    int event(Event event) override {
        constexpr int kCarryOn = -1;
        constexpr int kStop = 0;
        // Fitted on 24 public models, on which it is within a factor of 1.5 of the time. The
        // entries of the updates show how dense the steps are, which the size does not.
        constexpr Work kWorkPerStep = 7;
        constexpr Work kWorkPerLine = 1e-3;
        constexpr Work kWorkPerEntry = 0.033;
        // In numerical trouble Clp factorises again and again between steps.
        constexpr Work kWorkPerFactorisedLine = 0.1;
        const int lines = model_->numberRows() + model_->numberColumns();
        if (event == endOfIteration) {
            *work_ += kWorkPerStep + kWorkPerLine * lines +
                      kWorkPerEntry * model_->factorization()->numberElementsR();
        } else if (event == endOfFactorization && ++factorisations_ > kUsualFactorisations) {
            *work_ += kWorkPerFactorisedLine * lines;
        } else {
            return kCarryOn;
        }
        return *work_ >= limits_.work || limits_.deadline.reached() ? kStop : kCarryOn;
    }

    [[nodiscard]] ClpEventHandler* clone() const override { return new ClpMeter(*this); }

  private:
    static constexpr int kUsualFactorisations = 3;  ///< The fit of the steps includes these.

    Limits limits_;
    Work* work_;
    int factorisations_ = 0;
};

}  // namespace rltasl::lp
