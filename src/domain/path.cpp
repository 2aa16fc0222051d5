#include "domain/path.hpp"

namespace rltasl {

/// A loop frees the ancestors, as recursion along a deep tree would overflow the stack.
Path::~Path() {
    std::shared_ptr<const Path> next = std::move(parent_);
    while (next.use_count() == 1) next = std::shared_ptr(next->parent_);
}

const Path* Path::common_part(const Path* a, const Path* b) {
    while (a != b) {
        const Path*& longer = length_of(a) > length_of(b) ? a : b;
        longer = longer->parent();
    }
    return a;
}

Tightening PathCursor::go_to(std::shared_ptr<const Path> path) {
    const Path* const common = Path::common_part(path_.get(), path.get());
    ends_.resize(Path::length_of(common) + 1);
    domain_.backtrack(ends_.back());
    ahead_.clear();
    for (const Path* part = path.get(); part != common; part = part->parent())
        ahead_.push_back(part);
    path_ = nullptr;  // Until the domain has got there.
    for (; !ahead_.empty(); ahead_.pop_back()) {
        for (const auto& [j, reason, range] : ahead_.back()->changes()) {
            if (domain_.intersect(j, range, reason) == Tightening::kEmpty)
                return Tightening::kEmpty;
        }
        ends_.push_back(domain_.mark());
    }
    path_ = std::move(path);
    return Tightening::kDone;
}

std::shared_ptr<const Path> PathCursor::extend() {
    const std::span<const Change> changes = domain_.since(ends_.back());
    if (changes.empty()) return path_;
    auto longer = std::make_shared<const Path>(path_, std::vector(changes.begin(), changes.end()));
    ends_.push_back(domain_.mark());
    return path_ = std::move(longer);
}

}  // namespace rltasl
