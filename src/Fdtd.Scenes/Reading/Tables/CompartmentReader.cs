using Fdtd.Core.Description;
using static Fdtd.Scenes.Reading.Checking.MessageFormatting;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads [domain], [grid] and [levels.NAME], and finds a compartment by its name.</summary>
internal sealed class CompartmentReader
{
    private readonly bool allNamesKnown;

    public CompartmentReader(Section top)
    {
        Section domain = top.Table("domain");
        Section grid = top.Table("grid");
        string first = domain.Text("name");
        RefuseUnsafeName(domain, "name", first);
        Compartments.Add(Read(first, domain, grid, domain, grid));
        foreach ((string name, Section table) in top.NamedTables("levels"))
        {
            RefuseUnsafeName(table, null, name);
            if (name.Equals(first, StringComparison.OrdinalIgnoreCase))
            {
                table.Error(null, $"{Quote(name)} is the first level. Its keys stand in [domain] and [grid].");
            }

            Compartments.Add(Read(name, table, table, domain, grid));
        }

        allNamesKnown = first.Length > 0 && !top.IsRefused("levels") && !top.IsRefused("domain");
    }

    public List<Compartment> Compartments { get; } = [];

    /// <summary>The index of the compartment that a wall, rotor or mic stands on.</summary>
    public int Of(Section table, int otherwise = 0) =>
        IndexOf(table.Text("level", Compartments[otherwise].Name), table, "level");

    public int IndexOf(string name, Section table, string key)
    {
        int index = Compartments.FindIndex(compartment =>
            compartment.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && allNamesKnown)
        {
            string cure = Suggest(name, Compartments.ConvertAll(compartment => compartment.Name));
            table.Error(key, $"{table.PathOf(key)}: there is no level {Quote(name)}. {cure}");
        }

        return Math.Max(index, 0);
    }

    /// <summary>What a compartment leaves out, it takes from the first.</summary>
    private static Compartment Read(string name, Section domain, Section grid, Section firstDomain, Section firstGrid)
    {
        Boundary boundary = domain.Choice<Boundary>("boundary", firstDomain.Take("boundary")?.Value as string);
        bool hasLayer = boundary is Boundary.Pml or Boundary.Cerjan or Boundary.CerjanCircular;
        bool isSized = domain.Has("layer_cells") || firstDomain.Has("layer_cells");
        bool hasSpacing = "spacing" ==
            (grid.OneOf("spacing", "points_per_wavelength") ?? firstGrid.OneOf("spacing", "points_per_wavelength"));
        return new Compartment
        {
            Name = name,
            Origin = domain.Has("origin") || firstDomain.Has("origin")
                ? domain.Point("origin", firstDomain.Take("origin"))
                : default,
            SizeMetres = domain.Point("size", firstDomain.Take("size")),
            Boundary = boundary,
            LayerCells = hasLayer && isSized ? domain.Whole("layer_cells", firstDomain.Whole("layer_cells")) : null,
            MaxFrequencyHz = grid.Number("max_frequency", firstGrid.Number("max_frequency")),
            PointsPerWavelength = hasSpacing ? double.NaN : Inherited("points_per_wavelength"),
            SpacingMetres = hasSpacing ? Inherited("spacing") : null,
            Scheme = grid.Choice<Scheme>("scheme", firstGrid.Take("scheme")?.Value as string),
            Courant = grid.Number("courant", firstGrid.Number("courant")),
            Injection = grid.Choice<Injection>("injection", firstGrid.Take("injection")?.Value as string),
        };

        double Inherited(string key) => grid.Has(key) ? grid.Number(key) : grid.Number(key, firstGrid.Number(key));
    }

    /// <summary>A compartment's name is part of file names and of dotted keys.</summary>
    private static void RefuseUnsafeName(Section table, string? key, string name)
    {
        if ((name.Contains('.') ? "it holds a dot" : FileNames.Fault(name)) is string fault)
        {
            table.Error(key, $"{Quote(name)} cannot name a level: {fault}. {FileNames.Cure}");
        }
    }
}
