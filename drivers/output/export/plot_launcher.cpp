#include "drivers/output/export/plot_launcher.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __APPLE__
#include <crt_externs.h>
#include <mach-o/dyld.h>
#endif

#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>

namespace cttk {
namespace {

namespace fs = std::filesystem;

#ifdef __APPLE__
char** environment() { return *_NSGetEnviron(); }

fs::path this_program() {
  std::uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);
  std::vector<char> path(size + 1);
  _NSGetExecutablePath(path.data(), &size);
  return fs::canonical(path.data());
}
#else
char** environment() { return environ; }

fs::path this_program() { return fs::read_symlink("/proc/self/exe"); }
#endif

// The folder that holds the package: as CMake installs it, as it is built, and as pip installs it.
fs::path package_folder() {
  const fs::path programs = this_program().parent_path();
  for (const char* relative : {CTTK_PYTHON_FROM_BIN, "../python", "../.."}) {
    fs::path folder = (programs / relative).lexically_normal();
    if (fs::exists(folder / "cttk/plot.py")) return folder;
  }
  throw std::runtime_error("the Python package that draws the plots is missing from " +
                           (programs / CTTK_PYTHON_FROM_BIN).lexically_normal().string());
}

// Returns the exit status, or 1 if the command cannot be started or is killed.
int run(std::vector<std::string> command, bool quiet) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (quiet) posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environment());
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) return 1;

  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) return 1;
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}

// A virtual environment often comes first on the path, and lacks what the system's Python has.
std::string find_python() {
  const char* chosen = std::getenv("CTTK_PYTHON");
  std::vector<std::string> candidates{"python3", "/usr/bin/python3", "python"};
  if (chosen != nullptr && *chosen != '\0') candidates = {chosen};

  std::string tried;
  for (const std::string& python : candidates) {
    const std::string probe =
        "import sys, importlib.util as u; "
        "sys.exit(not all(map(u.find_spec, ['numpy', 'h5py', 'matplotlib'])))";
    if (run({python, "-c", probe}, true) == 0) return python;
    tried += (tried.empty() ? "" : ", ") + python;
  }
  throw std::runtime_error("plots need a Python with numpy, h5py and matplotlib (tried " + tried +
                           "); install python3-h5py and python3-matplotlib, or name a Python in CTTK_PYTHON");
}

}  // namespace

int run_plot(const std::vector<std::string>& arguments) {
  // The package's folder comes before the working one, where anything might be called cttk.
  const std::string start =
      "import sys; sys.path.insert(0, sys.argv[1]); from cttk.plot import main; sys.exit(main(sys.argv[2:]))";
  std::vector<std::string> command{find_python(), "-B", "-c", start, package_folder().string()};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return run(command, false);
}

}  // namespace cttk
