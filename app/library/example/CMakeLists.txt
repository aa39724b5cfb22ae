cmake_minimum_required(VERSION 3.16)
project(Score CXX)

find_package(DepthLens 1 REQUIRED)
add_executable(score main.cpp)
target_link_libraries(score PRIVATE DepthLens::engine)
