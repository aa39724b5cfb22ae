find_package(Qt6 6.4 REQUIRED COMPONENTS Charts Svg Widgets GLOBAL)
find_package(Threads REQUIRED)
# Not VTK's Qt module, which Debian builds against Qt 5.
set(vtk_modules CommonCore CommonDataModel RenderingCore RenderingOpenGL2)
find_package(VTK 9 REQUIRED COMPONENTS ${vtk_modules} QUIET)
list(TRANSFORM vtk_modules PREPEND VTK::)

share_precompiled_headers(ui_headers LIBRARIES Qt6::Widgets HEADERS
    <QApplication> <QComboBox> <QLabel> <QLayout> <QMenu> <QMouseEvent> <QPainter> <QTimer> <QToolButton> <QTreeWidget>)

# The heavy loops are all in the engine.
function(add_ui_folder name)
    add_folder(ui/${name} LIGHT ${ARGN})
    target_link_libraries(ui_${name} PUBLIC Qt6::Widgets)
    file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${name}/*.h)
    foreach(header IN LISTS headers)
        string(MAKE_C_IDENTIFIER ${header} stem)
        add_moc(ui_${name} ${CMAKE_CURRENT_SOURCE_DIR}/${header} ${CMAKE_CURRENT_BINARY_DIR}/moc_${stem}.cpp)
    endforeach()
    set_target_properties(ui_${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 24)
endfunction()

# The window's layers, from the bottom up.
add_ui_folder(widgets USES core/studies LIBRARIES Qt6::Charts Qt6::Svg)
add_ui_folder(document USES ui/widgets LIBRARIES Threads::Threads)
add_ui_folder(cloud USES ui/document LIBRARIES ${vtk_modules} APART vtk_renderer.cpp)
vtk_module_autoinit(TARGETS ui_cloud MODULES ${vtk_modules})
add_ui_folder(views USES ui/cloud)
add_ui_folder(panels USES ui/views)
add_ui_folder(dialogs USES ui/panels)
add_ui_folder(lessons USES ui/document)
add_ui_folder(help USES ui/widgets)
add_ui_folder(window USES ui/dialogs ui/lessons ui/help)

file(GLOB_RECURSE manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/*.png)
qt_add_resources(ui_help manual PREFIX / BASE ${PROJECT_SOURCE_DIR}
    FILES ${manual} ${PROJECT_SOURCE_DIR}/resources/icon.svg)
