{
  "targets": [
    {
      "target_name": "tickwatch",
      "sources": [
        "native/addon/addon.cpp",
        "native/addon/arguments.cpp",
        "native/addon/fast_calls.cpp",
        "native/addon/last_report.cpp",
        "native/addon/methods.cpp",
        "native/addon/encoding.cpp",
        "native/core/clock/calibration.cpp",
        "native/core/clock/choice.cpp",
        "native/core/clock/step.cpp",
        "native/core/figures/histogram.cpp",
        "native/core/figures/rank.cpp",
        "native/core/figures/row.cpp",
        "native/core/figures/text.cpp",
        "native/core/recording/calls.cpp",
        "native/core/recording/clearing.cpp",
        "native/core/recording/extras.cpp",
        "native/core/recording/reading.cpp",
        "native/core/recording/statistics.cpp",
        "native/core/recording/timers.cpp",
        "native/core/recording/tree.cpp",
        "native/core/threads/profiles.cpp",
        "native/core/threads/recorder.cpp",
        "native/core/threads/recorder_state.cpp",
        "native/core/threads/registry.cpp",
        "native/core/threads/timeline.cpp"
      ],
      "conditions": [
        ["OS=='win'", {
          "sources": [
            "native/core/platform/windows.cpp",
            "native/core/platform/windows_child.cpp",
            "native/core/platform/windows_files.cpp",
            "native/core/platform/windows_signals.cpp"
          ]
        }],
        ["OS!='win'", {
          "sources": [
            "native/core/platform/posix.cpp",
            "native/core/platform/posix_child.cpp",
            "native/core/platform/posix_files.cpp",
            "native/core/platform/posix_signals.cpp"
          ]
        }],
        ["OS=='mac'", { "sources": ["native/core/platform/macos.cpp"] }],
        ["OS!='win' and OS!='mac'", { "sources": ["native/core/platform/linux.cpp"] }]
      ],
      "include_dirs": ["native/core", "<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": [
        "NAPI_VERSION=8",
        "NAPI_CPP_EXCEPTIONS",
        "NODE_ADDON_API_CPP_EXCEPTIONS_ALL",
        "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"
      ],
      "cflags!": ["-fno-exceptions", "-fno-omit-frame-pointer", "-O3"],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["-O2", "-fvisibility=hidden", "-fvisibility-inlines-hidden"],
      "xcode_settings": {
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0"
      },
      "defines!": ["_HAS_EXCEPTIONS=0"],
      "msvs_settings": { "VCCLCompilerTool": { "ExceptionHandling": 1 } }
    }
  ]
}
