find_package(Protobuf REQUIRED)

# The generated code is a system header to its users, which keeps it out of their warnings and their lint.
set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
file(GLOB schemas CONFIGURE_DEPENDS schema/*.proto)
foreach(schema ${schemas})
  cmake_path(GET schema STEM stem)
  list(APPEND outputs ${generated}/proto/schema/${stem}.pb.cc ${generated}/proto/schema/${stem}.pb.h)
endforeach()
add_custom_command(OUTPUT ${outputs} DEPENDS ${schemas}
                   COMMAND protobuf::protoc --cpp_out=${generated} -I ${PROJECT_SOURCE_DIR} ${schemas})
add_library(backline_schema STATIC ${outputs})
set_target_properties(backline_schema PROPERTIES UNITY_BUILD OFF)
target_include_directories(backline_schema SYSTEM PUBLIC ${generated})
target_link_libraries(backline_schema PUBLIC protobuf::libprotobuf-lite)
target_compile_options(backline_schema PRIVATE -w)

backline_subfolders(frames xbee tunnel)
backline_library(state FOLDERS state USES backline::base backline_schema)
backline_library(link FOLDERS link USES backline::base Boost::headers)
pkg_check_modules(AVAHI REQUIRED IMPORTED_TARGET avahi-client)
backline_library(discovery FOLDERS discovery USES backline::base PkgConfig::AVAHI)
backline_library(client FOLDERS client USES backline::link backline::state)
