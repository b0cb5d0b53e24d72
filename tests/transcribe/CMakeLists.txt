# Debian's Python modules belong to its own interpreter, which may not be the first on PATH.
add_test(NAME Transcribe.AnIndependentReaderFindsTheSameNotes
         COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/transcribe_test.py $<TARGET_FILE:backline>)
set_tests_properties(Transcribe.AnIndependentReaderFindsTheSameNotes
                     PROPERTIES LABELS e2e TIMEOUT 180 SKIP_RETURN_CODE 77)
