#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "domain/domain.hpp"

namespace rltasl {

/// The changes that lead from a model's box to a part of it: those of its parent, and then its
/// own. Paths never change, so nodes and threads share them. A null one stands for the whole box.
class Path {
  public:
    Path(std::shared_ptr<const Path> parent, std::vector<Change> changes)
        : parent_(std::move(parent)),
          length_(length_of(parent_.get()) + 1),
          changes_(std::move(changes)) {}
    Path(const Path&) = delete;
    Path& operator=(const Path&) = delete;
    ~Path();

    /// The number of paths that it is made of.
    [[nodiscard]] static std::size_t length_of(const Path* path) {
        return path != nullptr ? path->length_ : 0;
    }

    /// The longest path that both start with.
    [[nodiscard]] static const Path* common_part(const Path* a, const Path* b);

    [[nodiscard]] const Path* parent() const { return parent_.get(); }
    [[nodiscard]] std::span<const Change> changes() const { return changes_; }

  private:
    std::shared_ptr<const Path> parent_;
    std::size_t length_;
    std::vector<Change> changes_;
};

/// Moves a domain from path to path, and undoes only what the two do not share.
class PathCursor {
  public:
    /// The domain must outlive this, and be at the model's box.
    explicit PathCursor(Domain& domain) : domain_(domain), ends_{domain.mark()} {}

    /// Drops any changes beyond the path, too. After kEmpty the domain is at no known path.
    [[nodiscard]] Tightening go_to(std::shared_ptr<const Path> path);

    /// Makes a path of where the domain is now.
    [[nodiscard]] std::shared_ptr<const Path> extend();

  private:
    Domain& domain_;
    std::shared_ptr<const Path> path_;
    std::vector<Domain::Mark> ends_;  ///< Of its first parts, by their length.
    std::vector<const Path*> ahead_;  ///< Scratch.
};

}  // namespace rltasl
