find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(depthlens_ui STATIC ${sources})
set_target_properties(depthlens_ui PROPERTIES AUTOMOC ON)
target_compile_definitions(depthlens_ui PRIVATE DEPTHLENS_VERSION="${PROJECT_VERSION}")
target_link_libraries(depthlens_ui PUBLIC depthlens_core Qt6::Widgets PRIVATE Threads::Threads)
target_precompile_headers(depthlens_ui PRIVATE ${DEPTHLENS_COMMON_HEADERS}
    <QApplication> <QComboBox> <QLabel> <QLayout> <QMenu> <QMouseEvent> <QPainter> <QTimer> <QToolButton> <QTreeWidget>)
# The heavy loops are all in the engine.
target_compile_options(depthlens_ui PRIVATE $<$<CONFIG:Release>:-O1>)
