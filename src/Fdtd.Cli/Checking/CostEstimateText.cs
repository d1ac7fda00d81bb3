using System.Text;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Scenes;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;

namespace Fdtd.Cli.Checking;

/// <summary>A forecast for people to read.</summary>
internal static class CostEstimateText
{
    public static string Of(CostEstimate estimate)
    {
        Scene scene = estimate.Scene;
        var text = new StringBuilder($"{estimate.Loaded.Name} is valid.");
        void Row(string label, string value) => text.Append("\n  ").Append(label.PadRight(15)).Append(value);

        List<string> files = [];
        foreach (OutputFile file in OutputFile.Of(scene))
        {
            files.Add(file.Name);
        }

        Row("Model", scene.Model + (estimate.Backend is var (name, device) ? $", on {name} ({device})" : ""));
        Row(
            "Output",
            $"{estimate.DurationSeconds:0.###} s at {scene.Output.SampleRateHz} Hz: "
            + $"{MessageFormatting.List(files, "and")}");
        for (int i = 0; i < estimate.Grids.Count; i++)
        {
            Compartment compartment = scene.Compartments[i];
            Grid grid = estimate.Grids[i].Grid;
            Row(
                "Grid",
                (scene.Compartments.Length > 1 ? $"{compartment.Name}: " : "")
                + $"{grid.Nx} x {grid.Ny} cells of {grid.SpacingMetres * 1e3:0.###} mm, "
                + $"{estimate.StepsOf(i):N0} steps of {grid.TimeStepSeconds * 1e6:0.###} us");
            Row(
                "  dispersion",
                $"{estimate.Grids[i].DispersionPercent:0.###} % too slow at {compartment.MaxFrequencyHz:0.#} Hz, "
                + "a quarter of that an octave lower");
        }

        Route own = estimate.Routes[0];
        Row("Memory", HumanReadable.Bytes(own.Cost.MemoryBytes) + ", beside the runtime's own");
        Row("Disk", HumanReadable.Bytes(estimate.DiskBytes) + " at most");
        Row("Expected time", HumanReadable.Time(own.Cost.Seconds) + Remark(own));
        for (int i = 1; i < estimate.Routes.Count; i++)
        {
            Route other = estimate.Routes[i];
            string cost = $"{HumanReadable.Time(other.Cost.Seconds)} and {HumanReadable.Bytes(other.Cost.MemoryBytes)}";
            Row("  or", $"--model {other.Model}: {other.Refusal ?? cost + Remark(other)}");
        }

        return text.ToString();
    }

    private static string Remark(Route route) => route.Model == Models.Baked ? ", the bake included" : "";
}
