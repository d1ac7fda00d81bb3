using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Fdtd.Cli.Shell;
using Fdtd.Core.Geometry;

namespace Fdtd.Cli.Checking;

/// <summary>A forecast for scripts. The grids have the fields that they have in run.json.</summary>
internal static class CostEstimateJson
{
    private const int Format = 1;

    public static string Of(CostEstimate estimate)
    {
        using var bytes = new MemoryStream();
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(bytes, options))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("name", estimate.Loaded.Name);
            json.WriteString("model", estimate.Scene.Model);
            json.WriteString("backend", estimate.Backend?.Name);
            json.WriteNumber("duration", estimate.DurationSeconds);
            json.WriteNumber("sample_rate", estimate.Scene.Output.SampleRateHz);
            WriteCost(json, estimate.Routes[0]);
            json.WriteNumber("disk_bytes", estimate.DiskBytes);
            WriteGrids(json, estimate);
            json.WriteStartObject("routes");
            foreach (Route route in estimate.Routes)
            {
                json.WriteStartObject(route.Model);
                WriteCost(json, route);
                json.WriteEndObject();
            }

            json.WriteEndObject();
            json.WriteStartArray("warnings");
            foreach (string warning in estimate.Loaded.Warnings.Select(FlagAdvice.AddTo))
            {
                json.WriteStringValue(warning);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static void WriteCost(Utf8JsonWriter json, Route route)
    {
        if (route.Refusal is not null)
        {
            json.WriteString("refusal", route.Refusal);
            return;
        }

        json.WriteNumber("expected_seconds", Math.Round(route.Cost.Seconds, 3));
        json.WriteNumber("memory_bytes", route.Cost.MemoryBytes);
    }

    private static void WriteGrids(Utf8JsonWriter json, CostEstimate estimate)
    {
        if (estimate.Grids.Count == 0)
        {
            return;
        }

        json.WritePropertyName("grid");
        WriteGrid(json, estimate, 0);
        json.WriteStartArray("grids");
        for (int compartment = 0; compartment < estimate.Grids.Count; compartment++)
        {
            WriteGrid(json, estimate, compartment);
        }

        json.WriteEndArray();
    }

    private static void WriteGrid(Utf8JsonWriter json, CostEstimate estimate, int compartment)
    {
        Grid grid = estimate.Grids[compartment].Grid;
        json.WriteStartObject();
        json.WriteString("level", estimate.Scene.Compartments[compartment].Name);
        json.WriteNumber("nx", grid.Nx);
        json.WriteNumber("ny", grid.Ny);
        json.WriteNumber("spacing", grid.SpacingMetres);
        json.WriteNumber("dt", grid.TimeStepSeconds);
        json.WriteNumber("steps", estimate.StepsOf(compartment));
        json.WriteNumber("dispersion_percent", estimate.Grids[compartment].DispersionPercent);
        json.WriteEndObject();
    }
}
