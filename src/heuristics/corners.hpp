#pragma once

#include "context/incumbent.hpp"

namespace rltasl {

/// Offers the point nearest to 0, and the lowest and the highest corner of the box. Doing nothing,
/// or switching everything on, is often feasible, and a large model has no other point so early.
void offer_corners(const Model& model, Incumbent& incumbent);

}  // namespace rltasl
