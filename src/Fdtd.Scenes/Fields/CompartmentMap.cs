using System.Collections.Immutable;
using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;

namespace Fdtd.Scenes.Fields;

/// <summary>What stands in a cell and on two of its faces. The values are part of the file format.</summary>
[Flags]
internal enum CellMarks : byte
{
    None = 0,
    Solid = 1,
    Medium = 2,
    ClosedEast = 4,
    ClosedNorth = 8,
}

/// <summary>A polygon that a wall covers, in metres. With two corners it is a wall of no thickness.</summary>
internal sealed record Outline(Point[] Corners, bool IsMedium)
{
    /// <summary>The name of a surface's material. A file of fields does not hold it.</summary>
    public string? Surface { get; init; }
}

/// <summary>All that a picture of one compartment needs besides the field: its grid, walls, rotors and mics.</summary>
internal sealed record CompartmentMap
{
    public required string Name { get; init; }

    public required Boundary Boundary { get; init; }

    /// <summary>The lower left corner of the domain.</summary>
    public Point Origin { get; init; }

    /// <summary>The usable region, from the origin. The cells reach beyond it.</summary>
    public required Point SizeMetres { get; init; }

    public required double SpacingMetres { get; init; }

    public required double TimeStepSeconds { get; init; }

    /// <summary>The centre of cell (0, 0).</summary>
    public required Point FirstCenter { get; init; }

    public required int LayerCells { get; init; }

    public required int Nx { get; init; }

    public required int Ny { get; init; }

    /// <summary>Nx values a row, rows from the bottom up. The edge of the domain is not marked.</summary>
    public required CellMarks[] Cells { get; init; }

    /// <summary>The still walls as the scene draws them; null for a file that holds only their cells.</summary>
    public IReadOnlyList<Outline>? Outlines { get; init; }

    /// <summary>For each rotor, the walls that turn with it, as they stand when it is at angle 0.</summary>
    public IReadOnlyList<Outline[]> TurningOutlines { get; init; } = [];

    public required ImmutableArray<Rotor> Rotors { get; init; }

    /// <summary>The sources that are on no rotor. Each has its <see cref="Rotor.Free"/>.</summary>
    public ImmutableArray<Rotor> Sources { get; init; } = [];

    /// <summary>The part of the sound that its frames hold.</summary>
    public SoundField Field { get; init; }

    public required ImmutableArray<Mic> Mics { get; init; }

    public static CompartmentMap Of(Scene scene, int compartment)
    {
        var grid = Grid.For(scene, compartment);
        Outline[] OutlinesOf(IEnumerable<Wall> walls) =>
        [
            .. from wall in walls
               from corners in WallOutline.Polygons(wall, scene.Compartments[compartment], grid)
               select new Outline(corners, wall.Material is Medium) { Surface = (wall.Material as Surface)?.Name },
        ];
        return new CompartmentMap
        {
            Name = scene.Compartments[compartment].Name,
            Boundary = scene.Compartments[compartment].Boundary,
            Origin = scene.Compartments[compartment].Origin,
            SizeMetres = scene.Compartments[compartment].SizeMetres,
            SpacingMetres = grid.SpacingMetres,
            TimeStepSeconds = grid.TimeStepSeconds,
            FirstCenter = grid.Origin,
            LayerCells = grid.LayerCells,
            Nx = grid.Nx,
            Ny = grid.Ny,
            Cells = MarksOf(grid, new WallMap(scene, compartment, grid)),
            Outlines = OutlinesOf(scene.Walls.Where(wall => wall.StandsIn(compartment))),
            TurningOutlines =
            [
                .. from rotor in scene.Rotors.Index()
                   where rotor.Item.Compartment == compartment && rotor.Item.Free is null
                   select OutlinesOf(scene.Walls.Where(wall => wall.Rotor == rotor.Index)
                       .Select(wall => wall.At(rotor.Item, 0))),
            ],
            Rotors = [.. scene.Rotors.Where(rotor => rotor.Compartment == compartment && rotor.Free is null)],
            Sources = [.. scene.Rotors.Where(rotor => rotor.Compartment == compartment && rotor.Free is not null)],
            Field = scene.Output.Field,
            Mics = [.. scene.Mics.Where(mic => mic.Compartment == compartment)],
        };
    }

    public Point CenterOf(int x, int y) => FirstCenter + (SpacingMetres * new Point(x, y));

    /// <summary>The turning walls, with each rotor at its angle.</summary>
    public IEnumerable<Outline> TurnedOutlines(IReadOnlyList<double> anglesRadians) =>
        TurningOutlines.SelectMany((outlines, i) => outlines.Select(outline => outline with
        {
            Corners = Array.ConvertAll(outline.Corners, at => at.TurnedAbout(Rotors[i].Center, anglesRadians[i])),
        }));

    /// <summary>False outside the grid.</summary>
    public bool Has(int x, int y, CellMarks marks) =>
        x >= 0 && y >= 0 && x < Nx && y < Ny && (Cells[(y * Nx) + x] & marks) != 0;

    /// <summary>Copies a frame of this compartment out of the solver, into the given array or a new one.</summary>
    public Snapshot Take(FieldFrame frame, float[]? pressure = null)
    {
        pressure ??= new float[Cells.Length];
        frame.Field.Read(StatePart.Pressure, 0, pressure);
        if (frame.Incident is { } incident)
        {
            TakeAway(incident, pressure);
        }

        return new Snapshot(frame.TimeSeconds, Array.FindAll(frame.RotorAnglesRadians, double.IsFinite), pressure);
    }

    /// <summary>A cell in a solid has no sound, scattered or other.</summary>
    private void TakeAway(IField incident, float[] pressure)
    {
        float[] block = new float[Math.Min(pressure.Length, 1 << 20)];
        for (int start = 0, count; start < pressure.Length; start += count)
        {
            count = Math.Min(block.Length, pressure.Length - start);
            incident.Read(StatePart.Pressure, start, block.AsSpan(0, count));
            for (int i = start; i < start + count; i++)
            {
                pressure[i] = (Cells[i] & CellMarks.Solid) != 0 ? 0 : pressure[i] - block[i - start];
            }
        }
    }

    private static CellMarks[] MarksOf(Grid grid, WallMap walls)
    {
        var cells = new CellMarks[grid.Cells];
        foreach (int y in Enumerable.Range(0, grid.Ny).Where(walls.TouchesRow))
        {
            for (int x = 0; x < grid.Nx; x++)
            {
                cells[(y * grid.Nx) + x] =
                    walls.MaterialAt(x, y) switch { Surface => CellMarks.Solid, Medium => CellMarks.Medium, _ => 0 }
                    | (walls.SurfaceAt(x, y, Faces.East) is null ? 0 : CellMarks.ClosedEast)
                    | (walls.SurfaceAt(x, y, Faces.North) is null ? 0 : CellMarks.ClosedNorth);
            }
        }

        return cells;
    }
}
