using Fdtd.Core.Baking;

namespace Fdtd.Scenes.Responses;

/// <summary>A mic's response as a file holds it.</summary>
/// <param name="Key">From <see cref="ResponseKey"/>: it alone decides which scenes the response serves.</param>
/// <param name="Label">The scene and mic that it was first baked for, for people to read.</param>
internal sealed record StoredResponse(UInt128 Key, string Label, MicResponse Response);
