using Fdtd.Core.Motion;

namespace Fdtd.Core.Controls;

/// <summary>A model that can be adjusted while it plays.</summary>
internal interface IAdjustable
{
    /// <summary>Any thread may set its knobs.</summary>
    ControlPanel Panel { get; }

    /// <summary>Its motors. They belong to the thread that plays the model.</summary>
    ReadOnlySpan<RotorMotion> Motions { get; }
}
