#pragma once

#include <future>

namespace depthlens {

/// A function that calls `make` when it is first wanted, on any thread, and gives that result from then on.
template <class Make>
auto on_demand(Make make) {
    return [result = std::async(std::launch::deferred, std::move(make)).share()] { return result.get(); };
}

}  // namespace depthlens
