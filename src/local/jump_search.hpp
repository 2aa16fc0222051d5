#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "support/deadline.hpp"
#include "support/random.hpp"
#include "support/work.hpp"

namespace rltasl {

/// Feasibility jump (Luteberget and Sartor, 2023) on polynomial rows. One variable at a time jumps
/// to where a violated row holds, and rows that stay violated gain weight. Once all hold, the
/// objective becomes a row that asks for a better value. A step costs what its variables' rows do,
/// whatever the size of the model.
class JumpSearch {
  public:
    /// The model must minimise, and outlive this. Its relations are ignored.
    explicit JumpSearch(const Model& model);

    /// The best point seen, in about `budget` of work, that satisfies the rows and is below
    /// `ceiling`.
    [[nodiscard]] std::optional<Point> search(Point start, double ceiling, Work budget,
                                              Random& random, const Deadline& deadline);

    [[nodiscard]] Work work() const { return work_; }

  private:
    struct Row {
        const Polynomial* body;
        Interval sides;
        std::vector<std::pair<VariableId, int>> members{};  ///< With the place of its Incidence.
        double unit = 1;                                    ///< Of a typical jump.
        double value = 0;
        double weight = 1;
        int place = kHolds;  ///< Among the violated rows.
    };

    /// The terms of one row that hold one variable.
    struct Incidence {
        int row;
        double slope = 0;
        std::vector<const Term*> products{};
    };

    struct Jump {
        VariableId variable{};
        double target = 0;
        double gain = -kInfinity;
    };

    static constexpr int kHolds = -1;
    static constexpr int kObjective = 0;

    void start_at(Point start, double ceiling);
    void set_value(int i, double value);
    void ask_for_less_than(double ceiling);
    [[nodiscard]] double change(const Incidence& incidence, VariableId j, double target);
    [[nodiscard]] double target_for(const Row& row, VariableId j, const Incidence& incidence);
    [[nodiscard]] double gain_of(VariableId j, double target);
    void consider(const Row& row, Jump& best, Random& random);
    void take(const Jump& jump, Random& random);

    const Model& model_;
    std::vector<Row> rows_;  ///< The objective first.
    IndexedVector<VariableId, std::vector<Incidence>> incidences_;
    Point x_;
    std::vector<int> violated_;
    IndexedVector<VariableId, std::int64_t> tabu_until_;
    std::int64_t step_ = 0;
    Work work_ = 0;
};

}  // namespace rltasl
