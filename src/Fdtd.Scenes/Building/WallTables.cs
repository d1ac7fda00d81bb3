namespace Fdtd.Scenes.Building;

/// <summary>
/// <c>[[walls]]</c>: a wall or obstacle. Give it points, a rectangle, a centre and a radius, or a file.
/// </summary>
public sealed class WallTable : SceneTable
{
    /// <summary>The name of the level that it stands on.</summary>
    public string? Level { get; set; }

    /// <summary>The name of the rotor that it turns with. Draw it as it stands at time 0.</summary>
    public string? Rotor { get; set; }

    /// <summary>The centre line of a polyline or polygon, in metres.</summary>
    public List<(double X, double Y)>? Points { get; set; }

    /// <summary>Whether the last point is joined to the first.</summary>
    public bool? Closed { get; set; }

    /// <summary>Two opposite corners of the centre line, in metres.</summary>
    public ((double X, double Y) From, (double X, double Y) To)? Rectangle { get; set; }

    /// <summary>The centre of a circle or arc, in metres.</summary>
    public (double X, double Y)? Center { get; set; }

    /// <summary>The radius of its centre line, in metres.</summary>
    public double? Radius { get; set; }

    /// <summary>The part of the circle to keep, in degrees counter-clockwise.</summary>
    public (double From, double To)? Arc { get; set; }

    /// <summary>The path of an SVG drawing.</summary>
    public string? File { get; set; }

    /// <summary>A factor on the drawing's size.</summary>
    public double? Scale { get; set; }

    /// <summary>Where the lower left corner of the drawing's page lies, in metres.</summary>
    public (double X, double Y)? Offset { get; set; }

    /// <summary>The names of the materials of the drawing's layers and colours. "none" leaves one out.</summary>
    public Dictionary<string, string> Materials { get; set; } = [];

    /// <summary>Whether the inside of a closed shape is solid too.</summary>
    public bool? Filled { get; set; }

    /// <summary>In metres. A surface seals at any thickness; a medium needs one.</summary>
    public double? Thickness { get; set; }

    /// <summary>The name of one of the scene's materials, or of a built-in one.</summary>
    public string? Material { get; set; }

    /// <summary>Evenly spaced openings.</summary>
    public SlotsTable? Slots { get; set; }

    /// <summary>Evenly spaced, slanted openings.</summary>
    public LouvresTable? Louvres { get; set; }
}

/// <summary><c>[walls.slots]</c>: openings straight through a wall.</summary>
public sealed class SlotsTable : SceneTable
{
    /// <summary>The number of openings in each side.</summary>
    public int? Count { get; set; }

    /// <summary>The clear width of each, in metres.</summary>
    public double? Width { get; set; }

    /// <summary>The length left whole at both ends of a side, in metres.</summary>
    public double? Margin { get; set; }
}

/// <summary><c>[walls.louvres]</c>: slanted openings through a wall.</summary>
public sealed class LouvresTable : SceneTable
{
    /// <summary>The number of openings in each side.</summary>
    public int? Count { get; set; }

    /// <summary>The clear width of each, in metres.</summary>
    public double? Width { get; set; }

    /// <summary>The length left whole at both ends of a side, in metres.</summary>
    public double? Margin { get; set; }

    /// <summary>The slant, in degrees counter-clockwise from straight through.</summary>
    public double? Angle { get; set; }
}

/// <summary><c>[materials.NAME]</c>: a surface, which has an absorption, or a medium, which has a speed.</summary>
public sealed class MaterialTable : SceneTable
{
    /// <summary>
    /// The share of energy absorbed at normal incidence: one number, or the octave bands from 125 Hz up.
    /// </summary>
    public List<double>? Absorption { get; set; }

    /// <summary>The speed of sound in a medium, in metres per second.</summary>
    public double? Speed { get; set; }

    /// <summary>The factor on a medium's new pressure at each step.</summary>
    public double? Damping { get; set; }
}
