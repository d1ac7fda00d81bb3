using Fdtd.Core.Empirical;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Controls;

/// <summary>A live control. Any thread may set its target; the audio thread moves its value there smoothly.</summary>
internal sealed class Knob(Control control, double initial, double byDefault)
{
    private double target = initial;
    private Smoothed smoothed;

    public Control Control { get; } = control;

    /// <summary>The value to move to. NaN means that the scene's motor decides.</summary>
    public double Target
    {
        get => Volatile.Read(ref target);
        set => Volatile.Write(ref target, value);
    }

    public double Value => smoothed.Value;

    /// <exception cref="InputException">The control does not allow the value.</exception>
    public void Set(double value) => Target = Control.Encode(value);

    public void Reset() => Target = byDefault;

    /// <inheritdoc cref="Smoothed.Advance"/>
    public bool Advance(double share) => smoothed.Advance(Target, share);

    public void Persist(StateArchive archive)
    {
        archive.Value(ref target);
        archive.Value(ref smoothed);
    }
}
