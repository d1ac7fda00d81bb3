namespace Fdtd.Core.Description;

/// <summary>Something wrong or doubtful in a scene.</summary>
/// <param name="Key">The dotted path of the key to blame, such as <c>mics.2.position</c>, which gives the line.</param>
/// <param name="Message">The cause and the cure.</param>
internal sealed record Finding(string Key, string Message, bool IsError = true);
