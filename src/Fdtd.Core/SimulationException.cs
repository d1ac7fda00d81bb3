namespace Fdtd.Core;

/// <summary>A run failed, as when the field diverged or a device failed. The message is meant for users.</summary>
public sealed class SimulationException : Exception
{
    internal SimulationException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
