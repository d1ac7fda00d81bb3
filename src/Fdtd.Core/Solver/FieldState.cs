using System.Numerics;
using System.Runtime.InteropServices;

namespace Fdtd.Core.Solver;

/// <summary>Inspects, clears and saves a field's whole state in chunks, so that it is never copied whole.</summary>
internal sealed class FieldState(IField field, DiscreteProblem problem)
{
    private const int MaxFloatsAtOnce = 1 << 18;

    private static readonly StatePart[] Parts = Enum.GetValues<StatePart>();

    private readonly float[] buffer = new float[(Math.Min(problem.Cells, MaxFloatsAtOnce) + 63) / 64 * 64];

    /// <summary>The largest |p|; NaN if there is one.</summary>
    public float PeakPressure()
    {
        // Without their signs, floats are in the same order as their bits, and NaN is above them all.
        Vector<int> peak = Vector<int>.Zero;
        for (long start = 0; start < problem.LengthOf(StatePart.Pressure); start += buffer.Length)
        {
            field.Read(StatePart.Pressure, start, Chunk(StatePart.Pressure, start));
            buffer.AsSpan(Chunk(StatePart.Pressure, start).Length).Clear();
            foreach (Vector<int> bits in MemoryMarshal.Cast<float, Vector<int>>(buffer))
            {
                peak = Vector.Max(peak, bits & new Vector<int>(int.MaxValue));
            }
        }

        int highest = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            highest = Math.Max(highest, peak[lane]);
        }

        return BitConverter.Int32BitsToSingle(highest);
    }

    public void Clear()
    {
        Array.Clear(buffer);
        foreach (StatePart part in Parts)
        {
            for (long start = 0; start < problem.LengthOf(part); start += buffer.Length)
            {
                field.Write(part, start, Chunk(part, start));
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        foreach (StatePart part in Parts)
        {
            for (long start = 0; start < problem.LengthOf(part); start += buffer.Length)
            {
                Span<float> piece = Chunk(part, start);
                if (archive.IsRestoring)
                {
                    archive.Values(piece);
                    field.Write(part, start, piece);
                }
                else
                {
                    field.Read(part, start, piece);
                    archive.Values(piece);
                }
            }
        }
    }

    private Span<float> Chunk(StatePart part, long start) =>
        buffer.AsSpan(0, (int)Math.Min(buffer.Length, problem.LengthOf(part) - start));
}
