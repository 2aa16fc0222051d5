#include "bounding/first_order/kernels/eigenpairs.hpp"
#include "bounding/first_order/kernels/steps.hpp"

namespace rltasl::RLTASL_ISA {

extern const Kernels kKernels;
const Kernels kKernels{.name = RLTASL_ISA_NAME,
                       .dot = dot,
                       .add_multiple = add_multiple,
                       .dot_rows = dot_rows,
                       .subtract_rows = subtract_rows,
                       .multiply = multiply_square,
                       .step_box = step_box,
                       .step_blocks = step_blocks,
                       .add_gathered = add_gathered,
                       .add_block_multipliers = add_block_multipliers,
                       .step_gathered = step_gathered,
                       .orthonormalise = orthonormalise,
                       .track_positive_part = track_positive_part};

}  // namespace rltasl::RLTASL_ISA
