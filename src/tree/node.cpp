#include "tree/node.hpp"

namespace rltasl {
namespace {

/// Most nodes are passed on before any worker unpacks theirs.
class PackedStart final : public WarmStart {
  public:
    explicit PackedStart(std::shared_ptr<const StoredStart> start) : start_(std::move(start)) {}

    [[nodiscard]] std::size_t bytes() const override {
        constexpr int kBytesPerTerm = 48;  // With its monomial.
        std::size_t total = start_->basis.size() + start_->rows.size() * sizeof(StoredStart::Row);
        for (const StoredStart::Row& row : start_->rows) {
            if (row.cut)
                total += kBytesPerTerm * row.cut->body.terms().size() / row.cut.use_count();
        }
        return total;
    }

    [[nodiscard]] std::shared_ptr<const StoredStart> stored(
        const Lifting& /*lifting*/) const override {
        return start_;
    }

  private:
    std::shared_ptr<const StoredStart> start_;
};

}  // namespace

std::vector<Deduction> differences_between(const Box& box, const Box& reference) {
    std::vector<Deduction> differences;
    for (const VariableId j : box.ids()) {
        if (box[j] != reference[j]) differences.push_back({j, box[j]});
    }
    differences.shrink_to_fit();
    return differences;
}

StoredNode stored(const Node& node, std::vector<Deduction> differences, const Lifting* lifting) {
    return {node.bound, node.depth, std::move(differences),
            lifting != nullptr && node.warm_start ? node.warm_start->stored(*lifting) : nullptr};
}

Node restored(const StoredNode& node, const Box& reference) {
    Node result{
        .depth = node.depth, .box = reference, .bound = node.bound, .is_restored = node.depth > 0};
    for (const auto& [j, range] : node.differences) result.box[j] = range;
    if (result.is_restored && node.start)
        result.warm_start = std::make_shared<PackedStart>(node.start);
    return result;
}

Tightening narrow(const Model& model, Node& node, const Box& box) {
    constexpr double kSlight = 0.98;  // Of the width. So small a gain is not worth propagating.
    for (const VariableId j : box.ids()) {
        const Variable& variable = model.variables[j];
        const Interval before = node.box[j];
        Interval after = before;
        if (narrow(variable, after, box[j]) == Tightening::kEmpty) return Tightening::kEmpty;
        const bool is_slight =
            !variable.is_integer && before.is_finite() && after.width() > kSlight * before.width();
        if (after == before || is_slight) continue;
        node.box[j] = after;
        node.changed.push_back(j);
    }
    return Tightening::kDone;
}

}  // namespace rltasl
