using Fdtd.Core.Description;
using Fdtd.Plots.Drawing;
using Fdtd.Scenes.Fields;
using SkiaSharp;

namespace Fdtd.Plots.Maps;

/// <summary>The part of the plane that a picture shows, in metres.</summary>
internal sealed record Extent(Point Low, Point High)
{
    public Axis X => new("x (m)", Low.X, High.X);

    public Axis Y => new("y (m)", Low.Y, High.Y);

    /// <summary>The usable region, without the absorbing layer.</summary>
    public static Extent DomainOf(CompartmentMap map) => new(map.Origin, map.Origin + map.SizeMetres);

    /// <summary>Every cell, those of the absorbing layer too.</summary>
    public static Extent CellsOf(CompartmentMap map) =>
        new Extent(map.CenterOf(0, 0), map.CenterOf(map.Nx - 1, map.Ny - 1)).Grown(map.SpacingMetres / 2);

    /// <summary>Where it lies on the page.</summary>
    public SKRect In(Viewport view) => view.Between(Low, High);

    public Extent Union(Extent other) => new(
        new Point(Math.Min(Low.X, other.Low.X), Math.Min(Low.Y, other.Low.Y)),
        new Point(Math.Max(High.X, other.High.X), Math.Max(High.Y, other.High.Y)));

    public Extent Grown(double metres) => new(Low - new Point(metres, metres), High + new Point(metres, metres));

    public bool Contains(Point point) => point.X >= Low.X && point.X <= High.X && point.Y >= Low.Y && point.Y <= High.Y;

    public bool Overlaps(Extent other) =>
        Low.X < other.High.X && other.Low.X < High.X && Low.Y < other.High.Y && other.Low.Y < High.Y;
}
