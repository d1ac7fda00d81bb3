using Fdtd.Core.Description;
using Fdtd.Core.Media;
using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads [materials.NAME], and finds a wall's material among those and the built-in ones.</summary>
internal sealed class MaterialReader
{
    private const double MaxFitError = 0.05;

    private readonly Dictionary<string, Material> materials = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool allNamesKnown;

    public MaterialReader(Section top)
    {
        allNamesKnown = !top.IsRefused("materials");
        foreach ((string name, Section table) in top.NamedTables("materials"))
        {
            materials[name] = Read(name, table);
        }
    }

    public Material Of(Section wall) => Named(wall.Text("material"), wall, "material");

    public Material? Find(string name) => materials.GetValueOrDefault(name) ?? BuiltInMaterials.Find(name);

    /// <summary>Reports an error at a wall's key if there is no such material.</summary>
    public Material Named(string name, Section wall, string key)
    {
        if (Find(name) is Material material)
        {
            return material;
        }

        if (allNamesKnown)
        {
            string cure = MessageFormatting.Suggest(
                name, [.. materials.Keys, .. BuiltInMaterials.All.Select(m => m.Surface.Name)]);
            wall.Error(key, $"{wall.PathOf(key)}: there is no material {MessageFormatting.Quote(name)}. {cure}");
        }

        return Surface.Rigid;
    }

    private static Material Read(string name, Section table)
    {
        switch (table.OneOf("absorption", "speed"))
        {
            case "speed":
                return new Medium(name, table.Number("speed"), table.Number("damping"));
            case "absorption" when table.Take("absorption")?.List is { } bands:
                return WarnIfPoorFit(new Surface(name, [.. bands.Select(band => (double)band.Value)]), table);
            case "absorption":
                return new Surface(name, [table.Number("absorption")]);
            default:
                table.Error(null, $"{table.Path} needs `absorption` (a surface) or `speed` (a medium).");
                return Surface.Rigid;
        }
    }

    /// <summary>A passive filter cannot follow every jump from one band to the next.</summary>
    private static Surface WarnIfPoorFit(Surface surface, Section table)
    {
        double miss = AdmittanceFit.WorstError(surface, AdmittanceFit.For(surface));
        if (miss > MaxFitError)
        {
            table.Warn(
                "absorption",
                $"{table.PathOf("absorption")} can only be met to within {Math.Round(miss, 2).Show()}. "
                + "Make it change more gently from band to band.");
        }

        return surface;
    }
}
