#pragma once

namespace depthlens {

/// Makes OpenCV's large matrices come in huge pages, and cuts new ones from the last few that were freed. Faulting in
/// fresh pages otherwise takes a fifth of a method's time. Call it once, before any other thread runs. It does nothing
/// outside Linux, or under a sanitizer.
void use_fast_picture_memory();

/// Gives the blocks that wait for reuse back to the system.
void release_spare_picture_memory();

}  // namespace depthlens
