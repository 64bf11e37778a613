"""The map that is drawn on.

`editor.js` draws it and reports each finished gesture; `component` ties that to the meeting.
`changes` turns gestures and typed values into checked changes of the site. `details` is the form
for what is selected, and `background` handles the site plan under the map.
"""
