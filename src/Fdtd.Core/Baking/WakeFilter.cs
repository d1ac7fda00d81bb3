using System.Runtime.CompilerServices;
using Fdtd.Core.Baking.Convolution;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Baking;

/// <summary>Plays every <see cref="WakeTerm"/> of a scene, as y ← e^(−Rate · T) y + Amplitude · T · x.</summary>
internal sealed class WakeFilter
{
    /// <summary>Denormals are flushed at fixed frames, so that block sizes do not change the result.</summary>
    private const int FramesPerFlush = 256;

    private readonly (int Signal, int Output, double Keep, double Gain)[] terms;
    private readonly double[] states;
    private readonly int signalCount;
    private readonly int outputCount;

    /// <summary>A ring buffer that delays the wakes by the convolver's latency.</summary>
    private readonly float[] waiting;
    private long frames;

    public WakeFilter(
        IEnumerable<(int Signal, int Output, WakeTerm Term)> wakes, ConvolverPorts ports, int delayFrames, int rateHz)
    {
        terms =
        [
            .. wakes.Select(wake =>
                (wake.Signal, wake.Output, Math.Exp(-wake.Term.Rate / rateHz), wake.Term.Amplitude / rateHz)),
        ];
        states = new double[terms.Length];
        (signalCount, outputCount) = (ports.Signals, ports.Outputs);
        waiting = new float[delayFrames * signalCount];
    }

    /// <summary>Adds to as many frames as <paramref name="outputs"/> has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<float> outputs, ReadOnlySpan<float> signals)
    {
        for (int frame = 0; terms.Length > 0 && frame < outputs.Length / outputCount; frame++)
        {
            Span<float> due = waiting.AsSpan((int)(frames * signalCount % waiting.Length), signalCount);
            double sum = 0;
            for (int i = 0; i < terms.Length; i++)
            {
                sum += states[i] = (terms[i].Keep * states[i]) + (terms[i].Gain * due[terms[i].Signal]);
                if (i + 1 == terms.Length || terms[i + 1].Output != terms[i].Output)
                {
                    outputs[(frame * outputCount) + terms[i].Output] += Samples.Flush((float)sum);
                    sum = 0;
                }
            }

            signals.Slice(frame * signalCount, signalCount).CopyTo(due);
            if (++frames % FramesPerFlush == 0)
            {
                foreach (ref double state in states.AsSpan())
                {
                    state = Samples.FlushState(state);
                }
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        if (archive.Count(states.Length, int.MaxValue) != states.Length)
        {
            throw new InvalidDataException("The saved state belongs to another baked response.");
        }

        archive.Value(ref frames);
        archive.Values<double>(states);
        archive.Values<float>(waiting);
    }
}
