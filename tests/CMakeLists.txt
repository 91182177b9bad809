add_library(test_dependencies INTERFACE)
episeries_require(test_dependencies libcmocka-dev cmocka.h cmocka)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

# Each unit/test_*.c is one cmocka program, and each cli/test_*.py one unittest module.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support OBJECT ${support_sources})
target_include_directories(test_support PUBLIC . ../include ../src)
target_link_libraries(test_support PUBLIC episeries_dependencies test_dependencies)

file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS unit_tests)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support episeries_objects)
  add_test(NAME unit/${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(source IN LISTS cli_tests)
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME cli/${name} COMMAND Python3::Interpreter -B -m unittest ${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli/${name} PROPERTIES ENVIRONMENT EPISERIES=$<TARGET_FILE:episeries_cli>)
endforeach()
