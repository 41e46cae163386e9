// Writes what OmegaT shows into the file that the property `spy` names. It changes nothing.

import groovy.json.JsonOutput
import java.awt.KeyboardFocusManager
import java.awt.event.ActionListener
import java.nio.file.Files
import java.nio.file.StandardCopyOption
import org.omegat.core.Core

def shown = {
    def window = Core.mainWindow.applicationFrame.ownedWindows.find { it.visible && it.class.name == 'LookupWindow' }
    def state = [focus: KeyboardFocusManager.currentKeyboardFocusManager.focusOwner?.class?.simpleName]
    if (Core.project.projectLoaded && Core.editor.currentEntry) {
        def area = Core.editor.editor
        def place = area.modelToView(area.text.indexOf(Core.editor.currentEntry.srcText) + 1)
        state += [source: Core.editor.currentEntry.srcText, target: Core.editor.currentTranslation]
        if (place && area.showing) state.start = [area.locationOnScreen.x + place.x, area.locationOnScreen.y + place.centerY]
    }
    if (window) {
        def document = window.examples.styledDocument
        def marked = (0..<document.length).collect { document.getCharacterElement(it) }.unique(false) { it.startOffset }
            .findAll { javax.swing.text.StyleConstants.isBold(it.attributes) }
            .collect { document.getText(it.startOffset, it.endOffset - it.startOffset) }
        def rows = (0..<window.rows.model.size).collect { window.rows.model.getElementAt(it) }
        state += [query: window.query.text, status: window.status.text, rows: rows, examples: window.examples.text, marked: marked]
    }
    return state
}

def file = new File(System.getProperty('spy'))
def partial = new File(file.path + '.partial')
new javax.swing.Timer(100, {
    partial.text = JsonOutput.toJson(shown())
    Files.move(partial.toPath(), file.toPath(), StandardCopyOption.ATOMIC_MOVE)
} as ActionListener).start()
