using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Scenes.Reading.Drawings;
using Fdtd.Scenes.Reading.Toml;
using static Fdtd.Scenes.Reading.Checking.MessageFormatting;
using Color = System.Drawing.Color;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads a [[walls]] entry that names a drawing, and gives each of its parts a material.</summary>
internal static class DrawingReader
{
    /// <summary>In place of a material, it leaves a layer or a colour out.</summary>
    private const string LeftOut = "none";

    /// <param name="entry">Has the entry's level, rotor and material, which the drawing's walls take over.</param>
    public static List<Wall> Read(Section table, Wall entry, MaterialReader materials, string folder)
    {
        Dictionary<string, Material?> chosen = [];
        foreach ((string key, Node name) in table.Take("materials")?.Table ?? [])
        {
            chosen[key] = name.Value is not string text || text.Equals(LeftOut, StringComparison.OrdinalIgnoreCase)
                ? null
                : materials.Named(text, table, "materials");
        }

        if (Open(table, folder) is not { } drawing)
        {
            return [];
        }

        Dictionary<string, string> byLayer = [], byColor = [];
        foreach (string key in chosen.Keys)
        {
            (byLayer[Plain(key)], byColor[AsColor(key)]) = (key, key);
        }

        WarnOfUnusedKeys(table, chosen.Keys, drawing);
        List<Wall> walls = [];
        foreach (DrawnPart part in drawing.Parts)
        {
            string[] keys =
            [
                .. part.Layers.Select(layer => byLayer.GetValueOrDefault(Plain(layer)))
                    .Prepend(byColor.GetValueOrDefault(part.Color ?? "?")).OfType<string>(),
            ];
            if (keys.All(key => chosen[key] is not null))
            {
                Material? named = part.Layers.Select(materials.Find).FirstOrDefault(material => material is not null);
                walls.Add(entry with
                {
                    Paths = part.Wall.Paths,
                    ThicknessMetres = part.Wall.ThicknessMetres,
                    Filled = part.Wall.Filled,
                    Material = keys is [var first, ..] ? chosen[first]! : named ?? entry.Material,
                });
            }
        }

        if (walls is [])
        {
            table.Error("file", $"{table.PathOf("file")} gives no wall. Draw shapes with a fill or a stroke.");
        }

        return walls;
    }

    private static Drawing? Open(Section table, string folder)
    {
        string? path = ScenePaths.Find(table, folder);
        (double scale, var offset) = (table.Number("scale"), table.Has("offset") ? table.Point("offset") : default);
        try
        {
            Drawing? drawing = path is not null && table.IsSound ? Drawing.Read(path, scale, offset) : null;
            drawing?.Warnings.ForEach(warning => table.Warn("file", $"{Path.GetFileName(path)}: {warning}"));
            return drawing;
        }
        catch (InputException e)
        {
            table.Error("file", e.Message);
            return null;
        }
    }

    private static void WarnOfUnusedKeys(Section table, IEnumerable<string> keys, Drawing drawing)
    {
        string[] layers = [.. drawing.Parts.SelectMany(part => part.Layers.Reverse()).Distinct()];
        string[] colors = [.. drawing.Parts.Select(part => part.Color).OfType<string>().Distinct()];
        HashSet<string> known = [.. layers.Select(Plain)];
        foreach (string key in keys.Where(key => !known.Contains(Plain(key)) && !colors.Contains(AsColor(key))))
        {
            table.Warn(
                "materials",
                $"{table.PathOf("materials")}: the drawing has no wall of the layer or colour {Quote(key)}. "
                + Suggest(key, [.. colors, .. layers]));
        }
    }

    /// <summary>Illustrator writes a space in a layer's name as an underscore, and an underscore as _x5F_.</summary>
    private static string Plain(string layer) =>
        layer.Replace("_x5F_", "_", StringComparison.Ordinal).Replace(' ', '_').ToLowerInvariant();

    /// <summary>"#rrggbb" for a colour's name or its short form, and otherwise the text in lower case.</summary>
    private static string AsColor(string text) => text.ToLowerInvariant() switch
    {
        ['#', char r, char g, char b] => $"#{r}{r}{g}{g}{b}{b}",
        var name when Color.FromName(name) is { IsKnownColor: true, IsSystemColor: false } color =>
            $"#{color.ToArgb() & 0xFFFFFF:x6}",
        var other => other,
    };
}
