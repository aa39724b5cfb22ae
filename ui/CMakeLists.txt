find_package(Qt6 6.4 REQUIRED COMPONENTS Charts Widgets GLOBAL)
find_package(Threads REQUIRED)
# Not VTK's Qt module, which Debian builds against Qt 5.
set(vtk_modules CommonCore CommonDataModel RenderingCore RenderingOpenGL2)
find_package(VTK 9 REQUIRED COMPONENTS ${vtk_modules} QUIET)
list(TRANSFORM vtk_modules PREPEND VTK::)

add_library(depthlens_vtk STATIC cloud/vtk_renderer.cpp)
target_link_libraries(depthlens_vtk PRIVATE depthlens_core Qt6::Gui ${vtk_modules})
vtk_module_autoinit(TARGETS depthlens_vtk MODULES ${vtk_modules})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
list(FILTER sources EXCLUDE REGEX "vtk_renderer")
add_library(depthlens_ui STATIC ${sources})
set_target_properties(depthlens_ui PROPERTIES AUTOMOC ON)
target_link_libraries(depthlens_ui PUBLIC depthlens_core Qt6::Widgets PRIVATE depthlens_vtk Qt6::Charts Threads::Threads)
target_precompile_headers(depthlens_ui PRIVATE ${DEPTHLENS_COMMON_HEADERS}
    <QApplication> <QComboBox> <QLabel> <QLayout> <QMenu> <QMouseEvent> <QPainter> <QTimer> <QToolButton> <QTreeWidget>)
# The heavy loops are all in the engine.
target_compile_options(depthlens_ui PRIVATE $<$<CONFIG:Release>:-O1>)

file(GLOB_RECURSE manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/*.png)
qt_add_resources(depthlens_ui manual PREFIX / BASE ${PROJECT_SOURCE_DIR}
    FILES ${manual} ${PROJECT_SOURCE_DIR}/resources/icon.svg)
