namespace Fdtd.Gpu.Stepping;

/// <summary>A device failed its <see cref="SelfCheck"/> with every plan, and the user has been warned.</summary>
internal sealed class WrongResultException(string message) : Exception(message);
