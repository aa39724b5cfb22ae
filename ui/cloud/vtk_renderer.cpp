#include "ui/cloud/vtk_renderer.h"

#include <QOffscreenSurface>
#include <QOpenGLContext>

#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkLight.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkTypeInt32Array.h>
#include <vtkUnsignedCharArray.h>
#include <opencv2/imgproc.hpp>

#include <list>
#include <mutex>
#include <numeric>

#include "core/base/error.h"

namespace depthlens::ui {
namespace {

/// VTK keeps global state without locks, and each pane draws on a thread of its own.
std::mutex vtk_mutex;

QSurfaceFormat core_profile() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    return format;
}

/// VTK reads the cloud's own arrays, which must outlive the actor.
vtkSmartPointer<vtkActor> make_actor(const PointCloud& cloud) {
    const auto count = static_cast<vtkIdType>(cloud.points.size());
    vtkNew<vtkFloatArray> coordinates;
    coordinates->SetNumberOfComponents(3);
    coordinates->SetArray(const_cast<float*>(reinterpret_cast<const float*>(cloud.points.data())), 3 * count, 1);
    vtkNew<vtkPoints> points;
    points->SetData(coordinates);
    vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(3);
    colours->SetArray(const_cast<uchar*>(reinterpret_cast<const uchar*>(cloud.colours.data())), 3 * count, 1);

    vtkNew<vtkPolyData> data;
    data->SetPoints(points);
    data->GetPointData()->SetScalars(colours);
    vtkNew<vtkTypeInt32Array> corners;
    vtkNew<vtkCellArray> cells;
    if (!cloud.triangles.empty()) {
        corners->SetArray(const_cast<int*>(cloud.triangles[0].val), 3 * std::ssize(cloud.triangles), 1);
        cells->SetData(3, corners);
        data->SetPolys(cells);
    } else if (count > 0) {
        corners->SetNumberOfValues(count);
        std::iota(corners->GetPointer(0), corners->GetPointer(0) + count, 0);
        cells->SetData(count, corners);
        data->SetVerts(cells);
    }
    vtkNew<vtkPolyDataMapper> mapper;
    mapper->SetInputData(data);
    mapper->SetColorModeToDirectScalars();
    auto actor = vtkSmartPointer<vtkActor>::New();
    actor->SetMapper(mapper);
    return actor;
}

double farthest(const CloudShot& shot) {
    return shot.pivot_distance * 1000;
}

void place_camera(vtkCamera& camera, const CloudShot& shot) {
    const cv::Matx34d pose = shot.viewer.world_from_camera();
    camera.SetPosition(transform(pose, {0, 0, 0}).val);
    camera.SetFocalPoint(transform(pose, {0, 0, shot.pivot_distance}).val);
    camera.SetViewUp(-pose(0, 1), -pose(1, 1), -pose(2, 1));
    camera.SetViewAngle(2 * std::atan(shot.viewer.size.height / 2.0 / shot.viewer.fy) * 180 / CV_PI);
    camera.SetClippingRange(shot.nearest(), farthest(shot));
}

}  // namespace

struct VtkRenderer::Parts {
    struct Loaded {
        CloudPtr cloud;
        vtkSmartPointer<vtkActor> actor;
    };

    QOpenGLContext context;
    vtkNew<vtkGenericOpenGLRenderWindow> window;
    vtkNew<vtkRenderer> renderer;
    std::list<Loaded> loaded;  ///< the last drawn first
    bool in_software = false;

    vtkActor& show_only(const CloudPtr& cloud) {
        const auto found = std::ranges::find(loaded, cloud, &Loaded::cloud);
        if (found != loaded.end()) {
            loaded.splice(loaded.begin(), loaded, found);
        } else {
            loaded.push_front({cloud, make_actor(*cloud)});
            renderer->AddActor(loaded.front().actor);
        }
        if (loaded.size() > 2) {
            renderer->RemoveActor(loaded.back().actor);
            loaded.pop_back();
        }
        for (const Loaded& entry : loaded) entry.actor->SetVisibility(entry.cloud == cloud);
        return *loaded.front().actor;
    }
};

std::unique_ptr<QOffscreenSurface> VtkRenderer::make_surface() {
    auto surface = std::make_unique<QOffscreenSurface>();
    surface->setFormat(core_profile());
    surface->create();
    return surface;
}

VtkRenderer::VtkRenderer(QOffscreenSurface& surface) {
    const std::lock_guard lock(vtk_mutex);
    auto parts = std::make_unique<Parts>();
    parts->context.setFormat(core_profile());
    if (!parts->context.create() || parts->context.format().version() < qMakePair(3, 2) ||
        !parts->context.makeCurrent(&surface)) {
        throw InputError("3D needs OpenGL 3.2, which this display does not offer. Everything else works without it.");
    }
    // The context stays current on this thread for the renderer's whole life.
    vtkGenericOpenGLRenderWindow& window = *parts->window;
    window.SetOwnContext(false);
    window.SetIsCurrent(true);
    window.SetSupportsOpenGL(1);
    window.SetMultiSamples(0);
    window.SetFrameBlitModeToNoBlit();
    window.SetReadyForRendering(true);
    window.OpenGLInitContext();
    window.AddRenderer(parts->renderer);
    parts->renderer->SetBackgroundAlpha(1);
    vtkNew<vtkLight> light;
    light->SetLightTypeToCameraLight();
    light->SetPosition(-0.4, 0.6, 1);
    parts->renderer->AddLight(light);

    const auto get_string = reinterpret_cast<const char* (*)(GLenum)>(parts->context.getProcAddress("glGetString"));
    const QString name = get_string(GL_RENDERER);
    parts->in_software = name.contains("llvmpipe") || name.contains("softpipe") || name.contains("Software");
    parts_ = std::move(parts);
}

VtkRenderer::~VtkRenderer() {
    const std::lock_guard lock(vtk_mutex);
    parts_->window->Finalize();
    parts_.reset();
}

double VtkRenderer::comfortable_points() const {
    return parts_->in_software ? 600e3 : 9e6;
}

CloudRaster VtkRenderer::render(const CloudShot& shot) {
    const std::lock_guard lock(vtk_mutex);
    vtkProperty& look = *parts_->show_only(shot.cloud).GetProperty();
    look.SetPointSize(static_cast<float>(shot.point_size));
    const bool lit = shot.lit && !shot.cloud->triangles.empty();
    look.SetLighting(lit);
    look.SetAmbient(lit ? 0.35 : 0);
    look.SetDiffuse(lit ? 0.7 : 1);
    place_camera(*parts_->renderer->GetActiveCamera(), shot);
    const cv::Size size = shot.viewer.size;
    parts_->window->SetSize(size.width, size.height);
    parts_->window->Render();

    vtkNew<vtkUnsignedCharArray> pixels;
    parts_->window->GetRGBACharPixelData(0, 0, size.width - 1, size.height - 1, 1, pixels);
    CloudRaster raster;
    cv::cvtColor(cv::Mat(size, CV_8UC4, pixels->GetPointer(0)), raster.colours, cv::COLOR_RGBA2BGR);
    cv::flip(raster.colours, raster.colours, 0);

    cv::Mat1f buffer(size);
    parts_->window->GetZbufferData(0, 0, size.width - 1, size.height - 1, buffer[0]);
    cv::flip(buffer, buffer, 0);
    // OpenGL's depth buffer is linear in inverse depth, from 0 at the near plane to 1 at the far one.
    buffer.convertTo(raster.inverse_depth, CV_32F, 1 / farthest(shot) - 1 / shot.nearest(), 1 / shot.nearest());
    raster.inverse_depth.setTo(0, buffer >= 1);
    return raster;
}

}  // namespace depthlens::ui
