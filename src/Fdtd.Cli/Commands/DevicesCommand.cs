using System.CommandLine;
using System.Text.Json.Serialization;
using Fdtd.Cli.Shell;
using Fdtd.Core.Solver;
using Fdtd.Gpu.Devices;
using Fdtd.Scenes.Storage;

namespace Fdtd.Cli.Commands;

/// <summary>
/// <c>fdtd devices</c>: each value that <c>--backend</c> can take here, and why the others cannot be used.
/// </summary>
internal static partial class DevicesCommand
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
            string? kind = entry.Driver is null ? null : entry.Gpu ? "a GPU" : "not a GPU";
            string about = string.Join(", ", new[] { entry.Name, kind, memory, entry.Driver }.OfType<string>());
            lines.Add($"{entry.Backend,-11}{(entry.Name is null ? "none" : about)}");
            if (entry.Problem is not null)
            {
                lines.Add($"{"",-11}{(entry.Name is null ? "" : "Cannot be used. ")}{entry.Problem}");
            }
        }

        return string.Join(Environment.NewLine, [.. lines, "", $"--backend auto takes {Automatic(catalog)}."]);
    }

    public static string Json(DeviceCatalog catalog) =>
        VersionedJson.Text(new Listing(JsonFormat, Automatic(catalog), Entries(catalog)), DevicesJsonContext.Default);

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
            new Entry(cpu.Name, Name: cpu.Device),
            .. EntriesOf("cuda", catalog.Cuda),
            .. EntriesOf("opencl", catalog.OpenCl),
            new Entry("ilgpu-cpu", Name: "the GPU kernels on an emulator, for debugging tiny grids"),
        ];
    }

    private static IEnumerable<Entry> EntriesOf(string kind, DriverReport driver) => driver.Devices
        .Select(device => new Entry(
            device.Id, device.Obstacle is null, device.IsGpu, device.Name, device.MemoryBytes, device.Driver,
            device.Obstacle))
        .DefaultIfEmpty(new Entry(kind, Usable: false, Problem: driver.Absence));

    private sealed record Entry(
        string Backend, bool Usable = true, bool Gpu = false, string? Name = null, long? MemoryBytes = null,
        string? Driver = null, string? Problem = null);

    private sealed record Listing(int Format, string Auto, Entry[] Devices);

    [JsonSerializable(typeof(Listing))]
    private sealed partial class DevicesJsonContext : JsonSerializerContext;
}
