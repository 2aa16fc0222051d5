#pragma once

#include <array>
#include <memory>

namespace rltasl::check {

/// A list whose copies cost nothing and share what they have in common. It is a tree with 16
/// branches to a node, and a change first copies the shared nodes on its path.
template <typename Item>
class SharedList {
  public:
    [[nodiscard]] std::size_t size() const { return size_; }

    const Item& operator[](std::size_t i) const {
        const void* link = root_.get();
        for (int level = height_; level-- > 0;) {
            link = (*static_cast<const Fork*>(link))[branch(i, level)].get();
        }
        return *static_cast<const Item*>(link);
    }

    void set(std::size_t i, Item item) {
        std::shared_ptr<void>* link = &root_;
        for (int level = height_; level-- > 0;) {
            if (*link == nullptr) *link = std::make_shared<Fork>();
            if (link->use_count() > 1)
                *link = std::make_shared<Fork>(*static_cast<Fork*>(link->get()));
            link = &(*static_cast<Fork*>(link->get()))[branch(i, level)];
        }
        *link = std::make_shared<Item>(std::move(item));
    }

    void push_back(Item item) {
        if (size_ == std::size_t{1} << (4 * height_)) {
            root_ = std::make_shared<Fork>(Fork{root_});
            ++height_;
        }
        set(size_++, std::move(item));
    }

  private:
    using Fork = std::array<std::shared_ptr<void>, 16>;

    static std::size_t branch(std::size_t i, int level) { return (i >> (4 * level)) % 16; }

    std::shared_ptr<void> root_;
    std::size_t size_ = 0;
    int height_ = 0;
};

}  // namespace rltasl::check
