# A user's project, for scripts/check-install. With -DSEGSIM_URL=... it fetches segsim; otherwise it finds it.
cmake_minimum_required(VERSION 3.21)
project(consumer C)

if(SEGSIM_URL)
  include(FetchContent)
  FetchContent_Declare(segsim GIT_REPOSITORY ${SEGSIM_URL} GIT_TAG main)
  FetchContent_MakeAvailable(segsim)
else()
  find_package(segsim 1.0 REQUIRED)
endif()

add_executable(hello hello.c)
target_link_libraries(hello PRIVATE segsim::segsim)

enable_testing()
add_test(NAME library COMMAND hello)
add_test(NAME program COMMAND segsim::cli test --strict ${PROJECT_SOURCE_DIR}/hello.bus)
