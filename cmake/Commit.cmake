# cmake -DROOT=... -DFOLDERS=... -DVERSION=... -DOUTPUT=... -P Commit.cmake
# Writes the source file that names this build. Sources that are not those of a commit get a
# digest, so that two builds with one name always make the same cases.
set(commit "")
if(EXISTS ${ROOT}/.git)
  execute_process(COMMAND git -C ${ROOT} rev-parse --verify --quiet HEAD
                  OUTPUT_VARIABLE commit ERROR_QUIET)
  string(SUBSTRING "${commit}" 0 7 commit)
  execute_process(COMMAND git -C ${ROOT} --no-optional-locks status --porcelain -- ${FOLDERS}
                  OUTPUT_VARIABLE changes ERROR_QUIET)
endif()
if(commit STREQUAL "" OR NOT changes STREQUAL "")
  list(TRANSFORM FOLDERS REPLACE "(.+)" "${ROOT}/\\1/*")
  file(GLOB_RECURSE files ${FOLDERS})
  set(digest "")
  foreach(file IN LISTS files)
    file(SHA1 ${file} own)
    string(SHA1 digest "${digest}${own}")
  endforeach()
  string(SUBSTRING ${digest} 0 7 digest)
  if(commit STREQUAL "")
    set(commit unknown)
  endif()
  string(APPEND commit +${digest})
endif()
configure_file(${ROOT}/harness/report/version.cpp.in ${OUTPUT} @ONLY)
