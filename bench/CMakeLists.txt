if(TARGET segsim-avr)
  add_executable(bare-simavr bare_simavr.c)
  target_link_libraries(bare-simavr PRIVATE PkgConfig::SEGSIM_SIMAVR)
endif()
