using System.Numerics;

namespace Fdtd.Core.Baking.Convolution;

/// <summary>The latest frames of signals and angles. A convolver's whole state follows from them.</summary>
internal sealed class InputHistory
{
    private readonly int signalCount;
    private readonly int rotorCount;
    private readonly float[] signals;
    private readonly double[] angles;

    public InputHistory(int signalCount, int rotorCount, int minFrames)
    {
        this.signalCount = signalCount;
        this.rotorCount = rotorCount;
        Capacity = (int)BitOperations.RoundUpToPowerOf2((uint)minFrames);
        signals = new float[Capacity * signalCount];
        angles = new double[Capacity * rotorCount];
    }

    public int Capacity { get; }

    public float Signal(long frame, int signal) => signals[(SlotOf(frame) * signalCount) + signal];

    public double Angle(long frame, int rotor) => angles[(SlotOf(frame) * rotorCount) + rotor];

    /// <summary>Stores interleaved frames that do not cross a multiple of the capacity.</summary>
    public void Write(long firstFrame, ReadOnlySpan<float> newSignals, ReadOnlySpan<double> newAngles)
    {
        newSignals.CopyTo(signals.AsSpan(SlotOf(firstFrame) * signalCount));
        newAngles.CopyTo(angles.AsSpan(SlotOf(firstFrame) * rotorCount));
    }

    /// <summary>
    /// Saves or restores the frames before <paramref name="end"/>, and returns the index of the oldest one held.
    /// </summary>
    /// <remarks>A response that was baked again on another back end may have led to another capacity.</remarks>
    public long Persist(StateArchive archive, long end)
    {
        int stored = archive.Count((int)Math.Min(end, Capacity), max: (int)Math.Min(end, int.MaxValue));
        for (long frame = end - stored; frame < end; frame++)
        {
            archive.Values(signals.AsSpan(SlotOf(frame) * signalCount, signalCount));
            archive.Values(angles.AsSpan(SlotOf(frame) * rotorCount, rotorCount));
        }

        return end - Math.Min(stored, Capacity);
    }

    private int SlotOf(long frame) => (int)(frame & (Capacity - 1));
}
