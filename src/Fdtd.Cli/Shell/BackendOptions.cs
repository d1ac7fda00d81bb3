using System.CommandLine;
using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Gpu;
using Fdtd.Gpu.Devices;

namespace Fdtd.Cli.Shell;

/// <summary>Adds <c>--backend</c> and <c>--threads</c> to a command, and opens what they name.</summary>
internal sealed class BackendOptions
{
    public const int MaxThreads = 1024;

    private readonly Option<string?> backend = new("--backend")
    {
        HelpName = "auto|cpu|cuda|opencl|ilgpu-cpu",
        Description = "Where the wave equation is stepped. Default: auto, a GPU if it is quicker. "
            + "cuda:N and opencl:N name one device of 'fdtd devices'.",
    };

    private readonly Option<int?> threads =
        Usage.Count("--threads", "N", "The most processor threads to use. Default: one for each core.", 1, MaxThreads);

    public BackendOptions(Command command)
    {
        command.Add(backend);
        command.Add(threads);
    }

    /// <summary>Opens a back end by name. Asking for the CPU does not load the GPU library.</summary>
    public static Backend Open(string name, int threads) =>
        name == "cpu" ? new CpuBackend(threads) : OpenDevice(name, threads);

    /// <summary>The devices of that name, for many jobs to share. Null stands for the CPU.</summary>
    public static DevicePool? OpenPool(string name) => DeviceCatalog.Installed.OpenPool(name, Messages.Warn);

    public string Name(ParseResult parsed) => parsed.GetValue(backend)?.ToLowerInvariant() ?? "auto";

    /// <summary>For a back end that another machine will open, so that only its name can be checked here.</summary>
    public string KnownName(ParseResult parsed) => Backends.Names.Contains(Name(parsed).Split(':')[0])
        ? Name(parsed)
        : throw new InputException(
            $"--backend takes one of {string.Join(", ", Backends.Names)}, not '{Name(parsed)}'.");

    /// <summary>The number of threads; 0 for all cores.</summary>
    public int Threads(ParseResult parsed) => parsed.GetValue(threads) ?? 0;

    public Backend Open(ParseResult parsed) => Open(Name(parsed), Threads(parsed));

    /// <summary>Gives null if no back end is needed or named, so that no time goes on looking for a GPU.</summary>
    public Backend? OpenIf(bool isNeeded, ParseResult parsed) =>
        isNeeded || Name(parsed) != "auto" ? Open(parsed) : null;

    private static Backend OpenDevice(string name, int threads) => Backends.Open(name, threads, Messages.Warn);
}
