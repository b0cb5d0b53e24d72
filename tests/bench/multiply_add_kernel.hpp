// The most multiply-adds that one core can do, as a yardstick for kernels.
#pragma once

#include <cstddef>

namespace backline::bench {

/// Does about `count` multiply-adds of floats, in the widest vectors and on registers alone.
void spinMultiplyAdds(size_t count);

}  // namespace backline::bench
