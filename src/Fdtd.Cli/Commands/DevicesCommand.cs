using System.CommandLine;
using System.Text.Json.Nodes;
using Fdtd.Cli.Shell;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Devices;
using Fdtd.Scenes.Storage;

namespace Fdtd.Cli.Commands;

/// <summary>
/// <c>fdtd devices</c>: each value that <c>--backend</c> can take here, and why the others cannot be used.
/// </summary>
internal static class DevicesCommand
{
    private const int JsonFormat = 1;

    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print JSON, for scripts." };
        var command = new Command("devices", "List the processors and GPUs, and say why any cannot be used.") { json };
        command.SetAction(parsed => Print(parsed.GetValue(json)));
        return command;
    }

    public static string Text(DeviceCatalog catalog)
    {
        List<string> lines = [];
        foreach (Entry entry in Entries(catalog))
        {
            string? memory = entry.MemoryBytes is { } bytes ? HumanReadable.Bytes(bytes) : null;
            string about = string.Join(", ", new[] { entry.Name, entry.Kind, memory, entry.Driver }.OfType<string>());
            lines.Add($"{entry.Backend,-11}{(entry.Name is null ? "none" : about)}");
            if (entry.Problem is not null)
            {
                lines.Add($"{"",-11}{(entry.Name is null ? "" : "Cannot be used. ")}{entry.Problem}");
            }
        }

        return string.Join(Environment.NewLine, [.. lines, "", $"--backend auto takes {Automatic(catalog)}."]);
    }

    public static string Json(DeviceCatalog catalog) => VersionedJson.Text(new JsonObject
    {
        ["format"] = JsonFormat,
        ["auto"] = Automatic(catalog),
        ["devices"] = new JsonArray(
        [
            .. Entries(catalog).Select(entry => new JsonObject
            {
                ["backend"] = entry.Backend,
                ["usable"] = entry.Problem is null,
                ["gpu"] = entry.IsGpu,
                ["name"] = entry.Name,
                ["memory_bytes"] = entry.MemoryBytes,
                ["driver"] = entry.Driver,
                ["problem"] = entry.Problem,
            }),
        ]),
    });

    private static int Print(bool asJson)
    {
        Console.Write(asJson ? Json(DeviceCatalog.Installed) : Text(DeviceCatalog.Installed) + Environment.NewLine);
        return ExitStatus.Done;
    }

    private static string Automatic(DeviceCatalog catalog) => catalog.RealGpus().FirstOrDefault()?.Id ?? "cpu";

    private static Entry[] Entries(DeviceCatalog catalog)
    {
        using var cpu = new CpuBackend();
        return
        [
            new Entry(cpu.Name, cpu.Device),
            .. EntriesOf("cuda", catalog.Cuda),
            .. EntriesOf("opencl", catalog.OpenCl),
            new Entry("ilgpu-cpu", "the GPU kernels on an emulator, for debugging tiny grids"),
        ];
    }

    private static IEnumerable<Entry> EntriesOf(string kind, DriverReport driver) => driver.Devices
        .Select(device => new Entry(
            device.Id, device.Name, device.Obstacle, device.IsGpu, device.MemoryBytes, device.Driver))
        .DefaultIfEmpty(new Entry(kind, Name: null, driver.Absence));

    private sealed record Entry(
        string Backend,
        string? Name,
        string? Problem = null,
        bool IsGpu = false,
        long? MemoryBytes = null,
        string? Driver = null)
    {
        public string? Kind => Driver is null ? null : IsGpu ? "a GPU" : "not a GPU";
    }
}
