namespace Fdtd.Core.Analysis;

/// <summary>
/// Spectra over time. Column c covers the time from c to c + 1 times <paramref name="ColumnSeconds"/>.
/// </summary>
/// <param name="ColumnSeconds">The step from one column to the next.</param>
/// <param name="BinHz">The step from one bin to the next, from 0 Hz.</param>
/// <param name="LevelsDb">By column, then by bin. A sine of amplitude 1 peaks at 0 dB.</param>
internal sealed record Spectrogram(double ColumnSeconds, double BinHz, double[][] LevelsDb)
{
    /// <summary>
    /// A column that is longer than the window averages over all of its time, so that nothing is missed.
    /// </summary>
    public static Spectrogram Of(
        ReadOnlySpan<float> samples, double sampleRateHz, int windowLength = 2048, int maxColumns = 1000)
    {
        int step = Math.Max(Math.Max(1, windowLength / 32), (samples.Length + maxColumns - 1) / maxColumns);
        int hop = Math.Max(1, windowLength / 4);
        var part = new float[windowLength + ((step - 1) / hop * hop)];
        var averager = new SpectrumAverager(sampleRateHz, windowLength);
        var columns = new double[Math.Max(1, (samples.Length + step - 1) / step)][];
        for (int column = 0; column < columns.Length; column++)
        {
            int start = (column * step) + ((step - part.Length) / 2);
            int from = Math.Clamp(start, 0, samples.Length), to = Math.Clamp(start + part.Length, from, samples.Length);
            Array.Clear(part);
            samples[from..to].CopyTo(part.AsSpan(Math.Clamp(from - start, 0, part.Length)));
            averager.Add(part);
            columns[column] = averager.Take().LevelsDb();
        }

        return new Spectrogram(step / sampleRateHz, sampleRateHz / Series.PowerOfTwoFrom(windowLength), columns);
    }
}
