/**
 * What each instruction means, written once for the interpreter and the translator. It holds no state.
 *
 * <p>The build compiles it a second time, as {@code jit.semantics}, for the translator. The JVM profiles and optimises
 * each class once: were the two to share these, every operation of the interpreter would become a two-way virtual call.
 */
package bdm.internal.sim.cpu.semantics;
