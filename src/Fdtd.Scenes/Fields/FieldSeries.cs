namespace Fdtd.Scenes.Fields;

/// <summary>The state of one compartment at one moment.</summary>
/// <param name="Seconds">The time on the input's clock.</param>
/// <param name="RotorAnglesRadians">For each rotor of the compartment's map.</param>
/// <param name="Pressure">Nx values a row, rows from the bottom up.</param>
internal sealed record Snapshot(double Seconds, double[] RotorAnglesRadians, float[] Pressure);

/// <summary>The frames of one compartment, in order of time. They are read one at a time, so any number fits.</summary>
internal sealed record FieldSeries(CompartmentMap Map, IReadOnlyList<double> TimesSeconds, Func<int, Snapshot> Read)
{
    public int Count => TimesSeconds.Count;

    public IEnumerable<Snapshot> Frames => Enumerable.Range(0, Count).Select(Read);

    public static FieldSeries Of(CompartmentMap map, IReadOnlyList<Snapshot> frames) =>
        new(map, [.. frames.Select(frame => frame.Seconds)], index => frames[index]);

    public FieldSeries Pick(IReadOnlyList<int> indices) =>
        new(Map, [.. indices.Select(index => TimesSeconds[index])], index => Read(indices[index]));

    /// <summary>At most that many frames, evenly spread from the first to the last.</summary>
    public FieldSeries Thinned(int max) => Count <= max
        ? this
        : Pick([.. Enumerable.Range(0, max).Select(i => (int)Math.Round(i * (Count - 1.0) / Math.Max(1, max - 1)))]);
}
