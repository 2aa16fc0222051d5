#include "lp/engines/clp_barrier.hpp"

#include <ClpCholeskyBase.hpp>
#include <ClpEventHandler.hpp>
#include <ClpInterior.hpp>

namespace rltasl::lp {
namespace {

class Barrier final : public ClpInterior {
  public:
    explicit Barrier(const ClpModel& model) : ClpInterior(model) {}

    /// Clp aborts the process once either norm passes 1e40.
    [[nodiscard]] bool diverges() const {
        constexpr double kLargestNorm = 1e12;  // No tolerance is met beyond it anyway.
        return !(solutionNorm_ < kLargestNorm && objectiveNorm_ < kLargestNorm);
    }
};

class BarrierWatch final : public ClpEventHandler {
  public:
    BarrierWatch(const Barrier& barrier, const Deadline& deadline)
        : barrier_(&barrier), deadline_(deadline) {}

    int event(Event /*event*/) override {
        constexpr int kCarryOn = -1;
        constexpr int kStop = 0;
        return barrier_->diverges() || deadline_.reached() ? kStop : kCarryOn;
    }

    [[nodiscard]] ClpEventHandler* clone() const override { return new BarrierWatch(*this); }

  private:
    const Barrier* barrier_;
    Deadline deadline_;
};

}  // namespace

std::vector<double> interior_point(const ClpModel& model, const Deadline& deadline) {
    if (model.getNumElements() == 0) return {};
    Barrier barrier(model);
    const BarrierWatch watch(barrier, deadline);
    barrier.passInEventHandler(&watch);
    barrier.setCholesky(new ClpCholeskyBase);  // It takes the ownership.
    barrier.primalDual();
    if (barrier.diverges()) return {};
    return {barrier.getColSolution(), barrier.getColSolution() + barrier.numberColumns()};
}

}  // namespace rltasl::lp
