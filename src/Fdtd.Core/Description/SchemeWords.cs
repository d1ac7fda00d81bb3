namespace Fdtd.Core.Description;

internal static class SchemeWords
{
    /// <summary>As a scene file writes it.</summary>
    public static string Word(this Scheme scheme) => scheme == Scheme.Fitted ? "fitted" : "staircase";
}
