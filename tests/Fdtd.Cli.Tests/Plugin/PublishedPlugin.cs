using System.Diagnostics;
using System.Globalization;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Plugin;

/// <summary>Runs programs against the bundle that .ci/plugin has published.</summary>
public abstract class PublishedPlugin : IDisposable
{
    private readonly string? published = Environment.GetEnvironmentVariable("FDTD_TEST_LV2_PATH");

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected string Published()
    {
        Assert.SkipWhen(published is null, "No published plug-in was named. Run .ci/plugin.");
        return published;
    }

    private protected string ServerName() => Path.GetFileName(Folder.Path);

    private protected string Compile(string program, string library)
    {
        string source = Checkout.PathOf($"tests/Fdtd.Cli.Tests/Plugin/Hosts/{program}.c");
        Run(["gcc", "-Wall", "-Werror", "-I/usr/include/lilv-0", source, "-o", program, $"-l{library}", "-lm"]);
        return Folder[program];
    }

    private protected double[] Numbers(params string[] commandLine) =>
        [.. Run(commandLine).Output.Trim().Split('\n')
            .Select(line => double.Parse(line, CultureInfo.InvariantCulture))];

    private protected ToolResult Run(string[] commandLine) => Tool.Run(StartInfo(commandLine)).Expect(0);

    private protected ProcessStartInfo StartInfo(string[] commandLine)
    {
        ProcessStartInfo start = Tool.StartInfoOf(Folder.Path, commandLine);
        start.Environment["LV2_PATH"] = $"{Published()}:/usr/lib/lv2";
        start.Environment["JACK_DEFAULT_SERVER"] = ServerName();
        start.Environment["JACK_NO_START_SERVER"] = "1";
        start.Environment["JACK_NO_AUDIO_RESERVATION"] = "1";

        // Publishing has baked the cabinets into this cache.
        start.Environment["FDTD_CACHE_DIR"] = Environment.GetEnvironmentVariable("FDTD_CACHE_DIR") ?? Folder[".cache"];
        return start;
    }
}
