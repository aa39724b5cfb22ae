#include "app/python/engine/input.h"

#include <pybind11/stl.h>

#include "app/flags/input_flags.h"
#include "app/python/engine/arrays.h"
#include "core/io/sources/frame_cache.h"
#include "core/pipeline/open_input.h"

namespace depthlens::python {

Input::Input(const std::vector<std::string>& words)
    : spec(with_input_flags(words)), source(std::make_shared<FrameCache>(open_input(spec))) {}

py::dict Input::frame(int index) const {
    FramePtr frame;
    std::map<const char*, Samples> pictures;
    {
        const py::gil_scoped_release released;
        frame = source->frame(index, {});
        pictures = {{"texture", samples_of({.picture = frame->first().texture})},
                    {"depth", samples_of({.depth = frame->first().depth})},
                    {"truth", samples_of({.depth = frame->truth()})},
                    {"other_texture", samples_of({.picture = frame->view(1).texture})}};
    }
    py::dict fields;
    for (const auto& [name, samples] : pictures) fields[name] = array_of(samples.values);
    const View& view = frame->first();
    const Camera& camera = view.camera;
    fields["kind"] = view.depth ? py::cast(name_of(view.depth->encoding.kind)) : py::none();
    fields["intrinsics"] =
        camera.assumed ? py::object(py::none()) : py::make_tuple(camera.fx, camera.fy, camera.cx, camera.cy);
    fields["seconds"] = view.time;
    fields["number"] = source->info(index).number;
    py::list notes;
    for (const std::string& note : frame->notes) notes.append(text_of(note));
    fields["notes"] = notes;
    return fields;
}

py::list Input::doubts() const {
    FramePtr frame;
    {
        const py::gil_scoped_release released;
        frame = first_readable_frame(*source);
    }
    py::list sentences;
    for (const Doubt& doubt : frame->doubts) sentences.append(text_of(doubt.sentence));
    return sentences;
}

}  // namespace depthlens::python
