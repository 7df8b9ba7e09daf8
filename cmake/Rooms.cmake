# folia_add_room(NAME [COLD] PUBLIC target... [PRIVATE target...]) builds core/src/NAME as the
# library folia_NAME. It can include the headers of the rooms that it links, and of no others.
# COLD is for code that runs once.
function(folia_add_room name)
  cmake_parse_arguments(PARSE_ARGV 1 room COLD "" "PUBLIC;PRIVATE")
  set(target folia_${name})

  # An include folder that holds this room alone.
  set(headers ${CMAKE_CURRENT_BINARY_DIR}/rooms/${name})
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/src/${name} ${headers}/${name} SYMBOLIC)

  # A portable build has some sources in its kernel library instead.
  file(GLOB sources CONFIGURE_DEPENDS src/${name}/*.cpp)
  list(REMOVE_ITEM sources ${kernel_sources})
  if(NOT sources)
    add_library(${target} INTERFACE)
    target_include_directories(${target} INTERFACE ${headers})
    target_link_libraries(${target} INTERFACE ${room_PUBLIC} folia_kernels)
    return()
  endif()

  add_library(${target} STATIC ${sources})
  target_include_directories(${target} PUBLIC ${headers})
  target_link_libraries(${target} PUBLIC ${room_PUBLIC} PRIVATE ${room_PRIVATE})
  # A loop's vector body and its remainder must round alike, or results would depend on the ranks.
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  if(room_COLD)
    target_compile_options(${target} PRIVATE ${FOLIA_COLD_CODE})
  endif()
  # Most of the compile time goes on shared headers, so each room is compiled as one unit.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()
