#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"
#include "support/deadline_poll.hpp"
#include "support/random.hpp"
#include "support/work.hpp"

namespace rltasl {

/// Local search that flips one binary at a time, or swaps two in an assignment row. Violated
/// constraints are paid for with weights that grow for as long as they stay violated.
class FlipSearch {
  public:
    /// The model must minimise, and outlive this.
    explicit FlipSearch(const Model& model);

    /// Whether enough of the model is binary for flips to get anywhere.
    [[nodiscard]] bool applies() const;

    /// The best point seen that satisfies the constraints, in about `budget` of work.
    [[nodiscard]] std::optional<Point> search(Point start, Work budget, Random& random,
                                              const Deadline& deadline);

    [[nodiscard]] Work work() const { return work_; }

  private:
    /// How one function changes when one binary goes from 0 to 1. Function 0 is the objective.
    struct Slope {
        int function;
        double value = 0;
    };

    /// A term that holds binaries, which are `members_` from `first` up to `last`.
    struct Product {
        const Term* term;
        int first;
        int last;
        double coefficient = 0;  ///< With the values of the other variables.
        int zeros = 0;
    };

    struct Member {
        int binary;
        int slope;
    };

    void start_at(const Point& point);
    void add_to_slopes(const Product& product, double sign);
    void flip(int binary);
    void find_groups();
    void fill_groups(Point& point, Random& random) const;
    void swap_within(const std::vector<int>& group, double temperature, Random& random);

    /// Returns false if a limit has cut it short.
    [[nodiscard]] bool anneal(Work budget, Random& random, DeadlinePoll& poll);
    [[nodiscard]] double excess(int function, double value) const;
    [[nodiscard]] double cost_of_flip(int binary) const;
    [[nodiscard]] bool reweigh();

    const Model& model_;
    std::vector<VariableId> binaries_;
    std::vector<Product> products_;
    std::vector<Member> members_;
    std::vector<Slope> slopes_;
    std::vector<std::vector<int>> slopes_of_;
    std::vector<std::vector<int>> products_of_;

    /// The binaries of disjoint rows that say how many of them are on, and those numbers.
    std::vector<std::vector<int>> groups_;
    std::vector<int> counts_;
    std::vector<int> loners_;

    std::vector<char> is_on_;
    std::vector<double> values_;
    std::vector<double> weights_;
    Work work_ = 0;
};

}  // namespace rltasl
