#pragma once

#include <map>
#include <tuple>

#include "expression/algebra.hpp"
#include "relations/shapes.hpp"

namespace rltasl {

/// Names a function of one argument.
struct FunctionKind {
    enum class Family {
        kElementary,
        kPower,
        kSignedPower,
        kThresholdTest,
        kWholeTest,
        kFloor,
        kWholeFloor,
    };

    Family family;
    double parameter = 0;  ///< An Elementary's number, an exponent, a divisor or a threshold.
    double upper = 0;      ///< The other end of a threshold.

    [[nodiscard]] static FunctionKind of(Elementary function) {
        return {Family::kElementary, static_cast<double>(function)};
    }

    bool operator==(const FunctionKind&) const = default;
    bool operator<(const FunctionKind& other) const {
        return std::tie(family, parameter, upper) <
               std::tie(other.family, other.parameter, other.upper);
    }
};

/// Gives each function of one argument a variable for its result, which all its uses share.
class Results {
  public:
    struct Application {
        FunctionKind kind;
        VariableId argument;

        bool operator<(const Application& other) const {
            return std::tie(kind, argument) < std::tie(other.kind, other.argument);
        }
    };

    /// `algebra` must outlive this.
    explicit Results(Algebra& algebra) : algebra_(algebra) {}

    [[nodiscard]] Expansion of(FunctionKind kind, const Expansion& argument);
    [[nodiscard]] const std::shared_ptr<const Univariate>& handler_of(FunctionKind kind);

    /// What the polynomial is the result of, if it is just one.
    [[nodiscard]] std::optional<Application> application_in(const ExactPolynomial& result) const;

    /// Makes one function of each x·log x and x·|x|^p, which is far tighter than their product.
    [[nodiscard]] ExactPolynomial with_products_joined(const ExactPolynomial& polynomial);

    [[nodiscard]] int count() const { return static_cast<int>(results_.size()); }

  private:
    [[nodiscard]] Interval values_of(const Univariate& function, const ExactPolynomial& argument,
                                     Interval sources) const;
    [[nodiscard]] std::optional<Application> joined_with_its_argument(VariableId result) const;

    Algebra& algebra_;
    std::map<FunctionKind, std::shared_ptr<const Univariate>> handlers_;
    std::map<Application, VariableId> results_;
    std::map<VariableId, Application> applications_;
};

}  // namespace rltasl
