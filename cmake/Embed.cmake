# segsim_embed(TARGET SYMBOL FILE...) adds `const struct asset SYMBOL[]` (base/asset.h) to a target.
function(segsim_embed target symbol)
  set(source "${CMAKE_CURRENT_BINARY_DIR}/embedded/${symbol}.c")
  set(blobs "")
  set(rows "")
  set(index 0)
  foreach(file IN LISTS ARGN)
    get_filename_component(name "${file}" NAME_WE)
    set(blob "segsim_${symbol}_${index}")
    string(APPEND blobs
      "__asm__(\".pushsection .rodata; .balign 16\\n\"\n"
      "        \".globl ${blob}, ${blob}_end; .hidden ${blob}, ${blob}_end\\n\"\n"
      "        \"${blob}: .incbin \\\"${file}\\\"\\n${blob}_end: .byte 0; .popsection\");\n"
      "extern const char ${blob}[], ${blob}_end[];\n")
    string(APPEND rows "    {\"${name}\", ${blob}, ${blob}_end},\n")
    math(EXPR index "${index} + 1")
  endforeach()
  file(GENERATE OUTPUT "${source}" CONTENT
    "#include \"base/asset.h\"\n${blobs}const struct asset ${symbol}[] = {\n${rows}    {0}};\n")
  set_source_files_properties("${source}" PROPERTIES OBJECT_DEPENDS "${ARGN}" COMPILE_OPTIONS -fno-lto)
  target_sources(${target} PRIVATE "${source}")
endfunction()

function(segsim_find_font variable file)
  find_file(${variable} ${file} NO_CMAKE_FIND_ROOT_PATH PATHS /usr/share/fonts /usr/local/share/fonts
    PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts dejavu-sans-mono-fonts TTF truetype)
  if(NOT ${variable})
    message(FATAL_ERROR "${file} is missing: install fonts-dejavu-core, or set ${variable}")
  endif()
endfunction()
