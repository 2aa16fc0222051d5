#pragma once

#include "model/model.hpp"

namespace rltasl {

[[nodiscard]] Relation relation_of(const SpecialOrderedSet& set);

}  // namespace rltasl
