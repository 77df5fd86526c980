# CPack runs this on the staged files: Debian wants a compressed man page, and the terms in `copyright`.
set(share "${CPACK_TEMPORARY_DIRECTORY}/usr/share")
if(EXISTS "${share}/man/man1/segsim.1")
  execute_process(COMMAND gzip -9n "${share}/man/man1/segsim.1" COMMAND_ERROR_IS_FATAL ANY)
endif()
file(READ "${CMAKE_CURRENT_LIST_DIR}/../LICENSE" licence)
file(READ "${CMAKE_CURRENT_LIST_DIR}/../NOTICE.md" notice)
file(WRITE "${share}/doc/segsim/copyright" "${licence}\n${notice}")
